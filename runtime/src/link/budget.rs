//! The link budget: received power, link margin and maximum range.
//!
//! ```text
//! received power    = transmit power + both antenna gains - total path loss
//! maximum path loss = transmit power + both antenna gains - receiver sensitivity
//! link margin       = maximum path loss - total path loss
//! ```

use super::path::horizontal::{Link, MAX_BUDGET_DB};
use crate::units::quantity;
use crate::{Distance, Error, Loss, Parameter};

quantity! {
    /// A power level: transmit power, received power or receiver sensitivity.
    Power: "dBm (decibels relative to 1 mW)" from_dbm dbm;
}

quantity! {
    /// The gain of an antenna.
    Gain: "dBi (decibels relative to an isotropic antenna)" from_dbi dbi;
}

/// A link budget: the maximum path loss, or the radio parameters that determine it.
///
/// Pass it to [`Models::figures`](crate::link::Models::figures) or
/// [`Slant::figures`](crate::link::Slant::figures). The default is no budget, which gives no
/// received power, link margin or maximum range.
///
/// # Examples
///
/// ```
/// use fogtab::link::{Air, Budget, Gain, Geometry, Humidity, Models, Power, Pressure, Weather};
/// use fogtab::{Distance, Fog, Loss, Temperature, Visibility, Wave};
///
/// let gains = [Gain::from_dbi(40.0); 2];
/// let budget = Budget::of_radios(Power::from_dbm(10.0), gains, Some(Power::from_dbm(-60.0)))?;
/// assert_eq!(budget.tolerated(), Some(Loss::from_db(150.0)));
///
/// # let air = Air::new(Temperature::from_celsius(5.0), Humidity::from_percent(87.0), Pressure::from_hpa(923.0))?;
/// let weather = Weather::clear(air).with_fog(Visibility::from_m(87.0), Fog::ADVECTION);
/// let result = Models::built_in().figures(
///     Wave::from_ghz(95.337),
///     &weather,
///     Distance::from_m(1040.0),
///     Geometry::default(),
///     budget,
/// )?;
///
/// // The total path loss is 135.01 dB.
/// assert!((result.received.unwrap().dbm() + 45.01).abs() < 0.01);
/// assert!((result.margin.unwrap().db() - 14.99).abs() < 0.01);
/// # Ok::<(), fogtab::Error>(())
/// ```
#[doc(alias = "link budget")]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Budget {
    /// Transmit power plus both antenna gains: the received power at zero path loss.
    lossless: Option<Power>,
    tolerated: Option<Loss>,
}

impl Budget {
    /// Creates a budget from the maximum path loss. It gives a link margin and a maximum range, but
    /// no received power.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if the loss is outside 0 to 1000 dB.
    pub fn of_loss(tolerated: Loss) -> Result<Self, Error> {
        Parameter::Budget.check(tolerated.db(), 0.0, MAX_BUDGET_DB)?;
        Ok(Self { lossless: None, tolerated: Some(tolerated) })
    }

    /// Creates a budget from the transmit power, the gains of both antennas and the receiver
    /// sensitivity.
    ///
    /// Without a sensitivity it gives a received power, but no link margin or maximum range.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] unless the power is -200 to 200 dBm, each gain -100 to
    /// 200 dBi, and the sensitivity -300 to 200 dBm.
    pub fn of_radios(
        power: Power,
        gains: [Gain; 2],
        sensitivity: Option<Power>,
    ) -> Result<Self, Error> {
        let mut dbm = Parameter::Power.check(power.dbm(), -200.0, 200.0)?;
        for gain in gains {
            dbm += Parameter::Gain.check(gain.dbi(), -100.0, 200.0)?;
        }
        let sensitivity_dbm = sensitivity
            .map(|power| Parameter::Sensitivity.check(power.dbm(), -300.0, 200.0))
            .transpose()?;
        Ok(Self {
            lossless: Some(Power(dbm)),
            tolerated: sensitivity_dbm.map(|sensitivity_dbm| Loss::from_db(dbm - sensitivity_dbm)),
        })
    }

    /// Returns the maximum path loss at which the link closes, or `None` if the budget does not
    /// determine it.
    #[doc(alias = "maximum path loss", alias = "MAPL")]
    pub fn tolerated(&self) -> Option<Loss> {
        self.tolerated
    }

    /// The received power after a total path loss of `total`.
    #[inline]
    pub(super) fn received(&self, total: Loss) -> Option<Power> {
        Some(Power(self.lossless?.dbm() - total.db()))
    }

    /// The link margin, which is negative if the link does not close.
    #[inline]
    pub(super) fn margin(&self, total: Loss) -> Option<Loss> {
        Some(self.tolerated? - total)
    }

    /// The distance at which the link margin is zero. A negative maximum path loss gives zero
    /// range.
    #[inline]
    pub(super) fn max_range(&self, link: &Link) -> Option<Distance> {
        Some(link.max_range(self.tolerated?).unwrap_or_default())
    }
}
