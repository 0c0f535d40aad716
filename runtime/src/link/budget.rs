//! What the two ends can afford.

use super::path::level::{Link, MAX_BUDGET_DB};
use crate::units::quantity;
use crate::{Distance, Error, Loss, Parameter};

quantity! {
    /// What a transmitter gives, or a receiver gets or needs.
    Power: "decibels over a milliwatt" from_dbm dbm;
}

quantity! {
    /// Of an antenna.
    Gain: "decibels over an isotropic antenna" from_dbi dbi;
}

/// The loss that a link tolerates, or the radios that set it. The default says nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Budget {
    /// What would arrive over a path with no loss.
    lossless: Option<Power>,
    tolerated: Option<Loss>,
}

impl Budget {
    /// From 0 to 1000 dB.
    pub fn of_loss(tolerated: Loss) -> Result<Self, Error> {
        Parameter::Budget.check(tolerated.db(), 0.0, MAX_BUDGET_DB)?;
        Ok(Self { lossless: None, tolerated: Some(tolerated) })
    }

    /// `gains` are the two antennas'. Without a sensitivity there is a received power, and no margin.
    pub fn of_radios(
        power: Power,
        gains: [Gain; 2],
        sensitivity: Option<Power>,
    ) -> Result<Self, Error> {
        let mut dbm = Parameter::Power.check(power.dbm(), -200.0, 200.0)?;
        for gain in gains {
            dbm += Parameter::Gain.check(gain.dbi(), -100.0, 200.0)?;
        }
        let needed = sensitivity
            .map(|power| Parameter::Sensitivity.check(power.dbm(), -300.0, 200.0))
            .transpose()?;
        Ok(Self {
            lossless: Some(Power(dbm)),
            tolerated: needed.map(|needed| Loss::from_db(dbm - needed)),
        })
    }

    /// The most path loss at which the link still closes.
    pub fn tolerated(&self) -> Option<Loss> {
        self.tolerated
    }

    /// The power and the gains, less the total loss.
    #[inline]
    pub(super) fn received(&self, total: Loss) -> Option<Power> {
        Some(Power(self.lossless?.dbm() - total.db()))
    }

    /// What is left after the total loss; negative where the link fails.
    #[inline]
    pub(super) fn margin(&self, total: Loss) -> Option<Loss> {
        Some(self.tolerated? - total)
    }

    /// The distance at which the margin is zero. It is zero where the radios could close no link.
    #[inline]
    pub(super) fn max_range(&self, link: &Link) -> Option<Distance> {
        Some(link.max_range(self.tolerated?).unwrap_or_default())
    }
}
