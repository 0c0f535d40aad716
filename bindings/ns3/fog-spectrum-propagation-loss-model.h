#ifndef FOG_SPECTRUM_PROPAGATION_LOSS_MODEL_H
#define FOG_SPECTRUM_PROPAGATION_LOSS_MODEL_H

#include "fog-propagation-loss-model.h"

#include <ns3/spectrum-propagation-loss-model.h>

#include <array>
#include <map>
#include <vector>

namespace ns3
{

/**
 * The loss to gas, fog and rain in each band of a spectrum, on top of that of the attribute PathLoss.
 * That attribute stands in for SetNext, whose chain of spectrum models keeps only its last loss.
 * A channel that has this model skips its phased-array one, such as 3GPP's; beside that, use
 * FogPropagationLossModel.
 *
 * It prepares once for each spectrum model and weather, so a packet costs one exponential a band.
 * A spectrum that the models do not cover stops the run at its first packet.
 */
class FogSpectrumPropagationLossModel : public SpectrumPropagationLossModel, public FogWeatherAttributes
{
  public:
    static TypeId GetTypeId();

  private:
    /// What is kept for one spectrum model, until the weather changes.
    struct Spectrum
    {
        explicit Spectrum(const std::vector<double>& frequenciesGhz);

        Band inFog;
        /// Null until a level way needs it.
        std::unique_ptr<Band> aboveFog;
        /// The gains on ways that climb, by their length and their two heights.
        std::map<std::array<double, 3>, std::vector<double>> climbs;
    };

    const std::vector<double>& LevelGains(Spectrum& spectrum, const Way& way) const;
    const std::vector<double>& SlantGains(Spectrum& spectrum, const Way& way) const;

    bool Adopt(const Conditions& conditions, const Prepared& prepared) override;

    void NotifyConstructionCompleted() override;
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;

    /// This overrides only in later versions of ns-3.
    virtual int64_t DoAssignStreams(int64_t stream); // NOLINT(modernize-use-override)

    Ptr<SpectrumPropagationLossModel> m_pathLoss;
    mutable std::map<SpectrumModelUid_t, Spectrum> m_spectra;
    mutable std::vector<double> m_gains;
    mutable std::vector<double> m_aboveFogDb;
};

} // namespace ns3

#endif
