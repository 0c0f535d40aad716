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
 * \brief Gaseous absorption, fog attenuation and rain attenuation in each band of a spectrum.
 *
 * The model does not include free-space path loss. Supply that through the attribute PathLoss and not
 * with SetNext, because an ns-3 chain of spectrum models keeps only the last model's loss:
 *
 * \code
 * auto fog = CreateObject<FogSpectrumPropagationLossModel>();
 * fog->SetAttribute("PathLoss", PointerValue(CreateObject<FriisSpectrumPropagationLossModel>()));
 * fog->SetAttribute("Visibility", DoubleValue(100)); // metres
 * channel->AddSpectrumPropagationLossModel(fog);
 * \endcode
 *
 * By default it includes gaseous absorption, with no fog and no rain. FogTop works as in
 * FogPropagationLossModel.
 *
 * Each band is evaluated at its centre frequency, once per SpectrumModel and weather. A packet on a
 * horizontal path then costs one exponential per band. If a band is outside the valid frequency
 * range, the simulation aborts at the first packet that uses it.
 *
 * \warning A channel with this model skips its phased-array model, and so loses 3GPP fading and
 * beamforming. Use FogPropagationLossModel with such a channel.
 */
class FogSpectrumPropagationLossModel : public SpectrumPropagationLossModel, public FogWeatherAttributes
{
  public:
    /**
     * \brief Get the type ID.
     * \return the object TypeId
     */
    static TypeId GetTypeId();

  private:
    /// The results cached for one SpectrumModel. They are updated or cleared when the weather changes.
    struct SpectrumCache
    {
        explicit SpectrumCache(const std::vector<double>& frequenciesGhz);

        /// The attenuation on a horizontal path inside the fog.
        Band inFog;
        /// The attenuation above the fog top. It is null until a horizontal path needs it.
        std::unique_ptr<Band> aboveFog;
        /// The power gains of slant paths, keyed by the path's length and its two end heights.
        std::map<std::array<double, 3>, std::vector<double>> slantGains;
    };

    /// Returns the linear power gain of each band on a horizontal path. The next call overwrites it.
    const std::vector<double>& HorizontalGains(SpectrumCache& spectrum, const Way& path) const;
    /// Returns the linear power gain of each band on a slant path, from the cache if possible.
    const std::vector<double>& SlantGains(SpectrumCache& spectrum, const Way& path) const;

    bool Adopt(const Conditions& conditions, const Prepared& inputs) override;

    void NotifyConstructionCompleted() override;
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override;

    /// Not marked override, because the base class declares it only in later versions of ns-3.
    virtual int64_t DoAssignStreams(int64_t stream); // NOLINT(modernize-use-override)

    Ptr<SpectrumPropagationLossModel> m_pathLoss;
    mutable std::map<SpectrumModelUid_t, SpectrumCache> m_spectra;
    /// Scratch buffers for HorizontalGains, reused to avoid an allocation per packet.
    mutable std::vector<double> m_gains;
    mutable std::vector<double> m_aboveFogDb;
};

} // namespace ns3

#endif
