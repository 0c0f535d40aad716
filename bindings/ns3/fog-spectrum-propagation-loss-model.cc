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

namespace
{

/// Limits the slant path cache, which moving nodes would otherwise fill with paths that never recur.
constexpr size_t MAX_CACHED_GAINS = 1 << 22;

void
AbortOnError(FogtabStatus status)
{
    NS_ABORT_MSG_IF(status, "fogtab: " << fogtab_last_error());
}

double
Gain(double lossDb)
{
    return std::pow(10, -0.1 * lossDb);
}

} // namespace

TypeId
FogSpectrumPropagationLossModel::GetTypeId()
{
    static TypeId id =
        AddWeather(TypeId("ns3::FogSpectrumPropagationLossModel")
                                 .SetParent<SpectrumPropagationLossModel>()
                                 .SetGroupName("Spectrum")
                                 .AddConstructor<FogSpectrumPropagationLossModel>(),
                             INFINITY,
                             true)
            .AddAttribute("PathLoss",
                          "A spectrum propagation loss model to apply before this one, such as "
                          "FriisSpectrumPropagationLossModel. Use it instead of SetNext.",
                          PointerValue(),
                          MakePointerAccessor(&FogSpectrumPropagationLossModel::m_pathLoss),
                          MakePointerChecker<SpectrumPropagationLossModel>());
    return id;
}

FogSpectrumPropagationLossModel::SpectrumCache::SpectrumCache(const std::vector<double>& frequenciesGhz)
    : inFog(frequenciesGhz)
{
}

bool
FogSpectrumPropagationLossModel::Adopt(const Conditions& conditions, const Prepared& inputs)
{
    // No frequencies are known before the first packet, so validate at 300 GHz, which every model covers.
    if (m_spectra.empty())
    {
        return !Band({300}).Prepare(inputs) && SuitsLayer(inputs, 300);
    }
    const bool hasNewModels = conditions.hasGas != m_conditions.hasGas || inputs.lines != m_prepared.lines;
    const auto update = [&](Band& band, const Prepared& to) {
        return hasNewModels ? band.Prepare(to) : fogtab_band_set_weather_in_droplets(&band.band, &to.weather, to.Droplets());
    };
    const bool isApplied = std::all_of(m_spectra.begin(), m_spectra.end(), [&](auto& entry) {
        Band& band = entry.second.inFog;
        return !update(band, inputs) && (band.frequenciesGhz.empty() || SuitsLayer(inputs, band.frequenciesGhz[0]));
    });
    for (auto& entry : m_spectra)
    {
        entry.second.aboveFog.reset();
        entry.second.slantGains.clear();
        if (!isApplied)
        {
            update(entry.second.inFog, m_prepared);
        }
    }
    return isApplied;
}

const std::vector<double>&
FogSpectrumPropagationLossModel::HorizontalGains(SpectrumCache& spectrum, const Way& path) const
{
    const double fractionInFog = m_prepared.fogTopKm != 0 ? path.PartBelow(m_prepared.fogTopKm) : 1;
    m_gains.resize(spectrum.inFog.frequenciesGhz.size());
    if (fractionInFog == 1)
    {
        AbortOnError(fogtab_band_power_gains(&spectrum.inFog.band, path.lengthKm, m_gains.data()));
        return m_gains;
    }
    if (!spectrum.aboveFog)
    {
        spectrum.aboveFog = std::make_unique<Band>(spectrum.inFog.frequenciesGhz);
        AbortOnError(spectrum.aboveFog->Prepare(m_prepared.WithoutFog()));
    }
    m_aboveFogDb.resize(m_gains.size());
    AbortOnError(fogtab_band_losses(&spectrum.inFog.band, path.lengthKm, m_gains.data()));
    AbortOnError(fogtab_band_losses(&spectrum.aboveFog->band, path.lengthKm, m_aboveFogDb.data()));
    std::transform(m_gains.begin(), m_gains.end(), m_aboveFogDb.begin(), m_gains.begin(), [&](double below, double above) {
        return Gain(fractionInFog * below + (1 - fractionInFog) * above);
    });
    return m_gains;
}

const std::vector<double>&
FogSpectrumPropagationLossModel::SlantGains(SpectrumCache& spectrum, const Way& path) const
{
    const std::vector<double>& frequenciesGhz = spectrum.inFog.frequenciesGhz;
    if (spectrum.slantGains.size() * (frequenciesGhz.size() + 16) > MAX_CACHED_GAINS)
    {
        spectrum.slantGains.clear();
    }
    std::vector<double>& gains = spectrum.slantGains[{path.lengthKm, path.lowKm, path.highKm}];
    while (gains.size() < frequenciesGhz.size())
    {
        double db;
        if (path.Trace(m_prepared, frequenciesGhz[gains.size()], db))
        {
            return gains = HorizontalGains(spectrum, path);
        }
        gains.push_back(Gain(db));
    }
    return gains;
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
    auto entry = m_spectra.find(psd->GetSpectrumModelUid());
    if (entry == m_spectra.end())
    {
        std::vector<double> frequenciesGhz;
        for (auto info = psd->ConstBandsBegin(); info != psd->ConstBandsEnd(); ++info)
        {
            frequenciesGhz.push_back(info->fc / 1e9);
        }
        entry = m_spectra.try_emplace(psd->GetSpectrumModelUid(), frequenciesGhz).first;
        AbortOnError(entry->second.inFog.Prepare(m_prepared));
    }
    const Way path(a->GetPosition(), b->GetPosition());
    const std::vector<double>& gains =
        m_prepared.fogTopKm != 0 ? SlantGains(entry->second, path) : HorizontalGains(entry->second, path);
    std::transform(gains.begin(), gains.end(), psd->ValuesBegin(), psd->ValuesBegin(), std::multiplies<>());
    return psd;
}

int64_t
FogSpectrumPropagationLossModel::DoAssignStreams(int64_t)
{
    return 0;
}

} // namespace ns3
