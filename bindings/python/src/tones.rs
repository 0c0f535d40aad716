//! A band in pieces, so that Ctrl-C is seen while a long one is prepared.

use crate::fault::exception;
use crate::interrupt::Watch;
use fogtab::link::{Band, Caveats, Tone, Weather};
use fogtab::{BatchError, Distance, Wave};
use fogtab_scenario::link::{Engine, Request};
use pyo3::PyResult;

pub type Piece<'a> = Band<'a, Vec<Tone>>;

pub struct Tones<'a> {
    pieces: Vec<Piece<'a>>,
    piece_tones: usize,
}

impl<'a> Tones<'a> {
    /// `piece_tones` must take well under a second to prepare.
    pub fn new(
        engine: &'a Engine<'_>,
        request: &Request,
        waves: &[Wave],
        piece_tones: usize,
        watch: &mut Watch,
    ) -> PyResult<Self> {
        let prepare = |waves: &[Wave]| {
            watch.check()?;
            engine.band(request, waves.iter().copied()).map_err(exception)
        };
        Ok(Self {
            pieces: waves.chunks(piece_tones).map(prepare).collect::<PyResult<_>>()?,
            piece_tones,
        })
    }

    /// After an error or an interrupt, the band is as it was.
    pub fn set_weather(
        &mut self,
        weather: &Weather,
        request: &Request,
        watch: &mut Watch,
    ) -> PyResult<()> {
        let exception = |fault| exception(request.explain(fault));
        if let [only] = &mut self.pieces[..] {
            return only.set_weather(weather).map_err(exception);
        }
        let mut pieces = self.pieces.clone();
        for piece in &mut pieces {
            watch.check()?;
            piece.set_weather(weather).map_err(exception)?;
        }
        self.pieces = pieces;
        Ok(())
    }

    /// Fills `out` with a value for each tone.
    pub fn over<T>(
        &self,
        distance: Distance,
        out: &mut [T],
        each: impl Fn(&Piece<'a>, Distance, &mut [T]) -> Result<(), BatchError>,
    ) -> PyResult<()> {
        let mut pieces = self.pieces.iter().zip(out.chunks_mut(self.piece_tones));
        pieces.try_for_each(|(piece, out)| each(piece, distance, out)).map_err(exception)
    }

    pub fn caveats(&self) -> Caveats {
        Caveats::from_bits(self.pieces.iter().fold(0, |bits, piece| bits | piece.caveats().bits()))
    }
}
