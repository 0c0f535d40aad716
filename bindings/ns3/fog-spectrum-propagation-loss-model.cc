#include "fog-spectrum-propagation-loss-model.h"

#include <ns3/abort.h>
#include <ns3/mobility-model.h>
#include <ns3/pointer.h>
#include <ns3/spectrum-signal-parameters.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(FogSpectrumPropagationLossModel);

TypeId
FogSpectrumPropagationLossModel::GetTypeId()
{
    static TypeId id = AddWeather(TypeId("ns3::FogSpectrumPropagationLossModel")
                                      .SetParent<SpectrumPropagationLossModel>()
                                      .SetGroupName("Spectrum")
                                      .AddConstructor<FogSpectrumPropagationLossModel>(),
                                  INFINITY,
                                  true)
                           .AddAttribute("PathLoss",
                                         "A spectrum model that is applied first, such as Friis's.",
                                         PointerValue(),
                                         MakePointerAccessor(&FogSpectrumPropagationLossModel::m_pathLoss),
                                         MakePointerChecker<SpectrumPropagationLossModel>());
    return id;
}

FogtabStatus
FogSpectrumPropagationLossModel::Band::Prepare(const Prepared& prepared)
{
    tones.resize(frequenciesGhz.size());
    return fogtab_band_prepare_in_droplets(&prepared.models,
                                           &prepared.weather,
                                           prepared.Droplets(),
                                           frequenciesGhz.data(),
                                           tones.size(),
                                           tones.data(),
                                           &band);
}

bool
FogSpectrumPropagationLossModel::Adopt(const Conditions& conditions, const Prepared& prepared)
{
    if (m_bands.empty())
    {
        // Until a spectrum is known, a frequency that every model covers judges the weather.
        return !Band{{300}, {}, {}}.Prepare(prepared);
    }
    const bool hasNewModels = conditions.hasGas != m_conditions.hasGas || prepared.lines != m_prepared.lines;
    const auto renew = [&](Band& band, const Prepared& to) {
        return hasNewModels ? band.Prepare(to) : fogtab_band_set_weather_in_droplets(&band.band, &to.weather, to.Droplets());
    };
    if (std::none_of(m_bands.begin(), m_bands.end(), [&](auto& entry) { return renew(entry.second, prepared); }))
    {
        return true;
    }
    for (auto& entry : m_bands)
    {
        renew(entry.second, m_prepared);
    }
    return false;
}

void
FogSpectrumPropagationLossModel::NotifyConstructionCompleted()
{
    FinishConstruction();
    SpectrumPropagationLossModel::NotifyConstructionCompleted();
}

Ptr<SpectrumValue>
FogSpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                              Ptr<const MobilityModel> a,
                                                              Ptr<const MobilityModel> b) const
{
    Ptr<SpectrumValue> psd =
        m_pathLoss ? m_pathLoss->CalcRxPowerSpectralDensity(params, a, b) : Copy<SpectrumValue>(params->psd);
    const auto [entry, isNew] = m_bands.try_emplace(psd->GetSpectrumModelUid());
    Band& band = entry->second;
    if (isNew)
    {
        for (auto info = psd->ConstBandsBegin(); info != psd->ConstBandsEnd(); ++info)
        {
            band.frequenciesGhz.push_back(info->fc / 1e9);
        }
        NS_ABORT_MSG_IF(band.Prepare(m_prepared), "fogtab: " << fogtab_last_error());
    }
    m_gains.resize(band.tones.size());
    NS_ABORT_MSG_IF(fogtab_band_power_gains(&band.band, a->GetDistanceFrom(b) / 1e3, m_gains.data()),
                    "fogtab: " << fogtab_last_error());
    std::transform(m_gains.begin(), m_gains.end(), psd->ValuesBegin(), psd->ValuesBegin(), std::multiplies<>());
    return psd;
}

int64_t
FogSpectrumPropagationLossModel::DoAssignStreams(int64_t)
{
    return 0;
}

} // namespace ns3
