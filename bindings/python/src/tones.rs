//! A band that is split into chunks of frequencies, so that Ctrl-C can interrupt its preparation.

use crate::fault::exception;
use crate::interrupt::InterruptCheck;
use fogtab::link::{Band, Caveats, Tone, Weather};
use fogtab::{BatchError, Distance, Wave};
use fogtab_scenario::link::{Engine, Request};
use pyo3::PyResult;

pub type BandChunk<'a> = Band<'a, Vec<Tone>>;

pub struct ChunkedBand<'a> {
    chunks: Vec<BandChunk<'a>>,
    chunk_size: usize,
}

impl<'a> ChunkedBand<'a> {
    /// `chunk_size` frequencies must take well under a second to prepare.
    pub fn new(
        engine: &'a Engine<'_>,
        request: &Request,
        waves: &[Wave],
        chunk_size: usize,
        interrupt: &mut InterruptCheck,
    ) -> PyResult<Self> {
        let prepare = |waves: &[Wave]| {
            interrupt.check()?;
            engine.band(request, waves.iter().copied()).map_err(exception)
        };
        Ok(Self {
            chunks: waves.chunks(chunk_size).map(prepare).collect::<PyResult<_>>()?,
            chunk_size,
        })
    }

    /// Changes the weather. After an error or an interrupt, the band is unchanged.
    pub fn set_weather(
        &mut self,
        weather: &Weather,
        request: &Request,
        interrupt: &mut InterruptCheck,
    ) -> PyResult<()> {
        let exception = |error| exception(request.explain(error));
        if let [only] = &mut self.chunks[..] {
            return only.set_weather(weather).map_err(exception);
        }
        let mut chunks = self.chunks.clone();
        for chunk in &mut chunks {
            interrupt.check()?;
            chunk.set_weather(weather).map_err(exception)?;
        }
        self.chunks = chunks;
        Ok(())
    }

    /// Fills `out` with a value for each frequency.
    pub fn evaluate<T>(
        &self,
        distance: Distance,
        out: &mut [T],
        evaluate_chunk: impl Fn(&BandChunk<'a>, Distance, &mut [T]) -> Result<(), BatchError>,
    ) -> PyResult<()> {
        let mut chunks = self.chunks.iter().zip(out.chunks_mut(self.chunk_size));
        chunks.try_for_each(|(chunk, out)| evaluate_chunk(chunk, distance, out)).map_err(exception)
    }

    pub fn caveats(&self) -> Caveats {
        Caveats::from_bits(self.chunks.iter().fold(0, |bits, chunk| bits | chunk.caveats().bits()))
    }
}
