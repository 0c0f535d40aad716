//! An engine that owns its inputs, so that a request can keep a prepared path between C calls.

use fogtab::link::{Cloud, Models};
use fogtab_scenario::Error;
use fogtab_scenario::link::{Answer, Answers, Engine, ProfileData, Request, Sources};
use self_cell::self_cell;
use std::rc::Rc;

/// Everything that an engine borrows. The files and the profile outlive a change of the clouds.
pub(crate) struct EngineData {
    pub sources: Rc<Sources>,
    pub clouds: Vec<Cloud>,
    pub profile: Option<Rc<ProfileData>>,
}

self_cell!(
    struct OwnedEngine {
        owner: EngineData,
        #[covariant]
        dependent: Engine,
    }
);

self_cell!(
    struct OwnedAnswers {
        owner: OwnedEngine,
        #[not_covariant]
        dependent: Answers,
    }
);

pub(crate) struct Evaluator(OwnedAnswers);

impl Evaluator {
    pub fn new(models: Models<'static>, data: EngineData) -> Result<Self, Error> {
        let engine = OwnedEngine::try_new(data, |EngineData { sources, clouds, profile }| {
            let engine = sources.engine(Engine::with_tables(models))?.with_clouds(clouds);
            Ok::<_, Error>(profile.as_ref().map_or(engine, |profile| engine.with_profile(profile)))
        })?;
        Ok(Self(OwnedAnswers::new(engine, |engine| engine.borrow_dependent().answers())))
    }

    pub fn engine(&self) -> &Engine<'_> {
        self.0.borrow_owner().borrow_dependent()
    }

    pub fn answer(&mut self, request: &Request) -> Result<Answer, Error> {
        self.0.with_dependent_mut(|_, answers| answers.to(request).copied())
    }
}
