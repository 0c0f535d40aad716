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

/// Nodes that move would fill the memory with ways that never come again.
constexpr size_t MOST_KEPT_GAINS = 1 << 22;

void
Require(FogtabStatus status)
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

FogSpectrumPropagationLossModel::Spectrum::Spectrum(const std::vector<double>& frequenciesGhz)
    : inFog(frequenciesGhz)
{
}

bool
FogSpectrumPropagationLossModel::Adopt(const Conditions& conditions, const Prepared& prepared)
{
    // Until a spectrum is known, a frequency that every model covers judges the weather.
    if (m_spectra.empty())
    {
        return !Band({300}).Prepare(prepared) && SuitsLayer(prepared, 300);
    }
    const bool hasNewModels = conditions.hasGas != m_conditions.hasGas || prepared.lines != m_prepared.lines;
    const auto renew = [&](Band& band, const Prepared& to) {
        return hasNewModels ? band.Prepare(to) : fogtab_band_set_weather_in_droplets(&band.band, &to.weather, to.Droplets());
    };
    const bool isAdopted = std::all_of(m_spectra.begin(), m_spectra.end(), [&](auto& entry) {
        Band& band = entry.second.inFog;
        return !renew(band, prepared) && (band.frequenciesGhz.empty() || SuitsLayer(prepared, band.frequenciesGhz[0]));
    });
    for (auto& entry : m_spectra)
    {
        entry.second.aboveFog.reset();
        entry.second.climbs.clear();
        if (!isAdopted)
        {
            renew(entry.second.inFog, m_prepared);
        }
    }
    return isAdopted;
}

const std::vector<double>&
FogSpectrumPropagationLossModel::LevelGains(Spectrum& spectrum, const Way& way) const
{
    const double inFog = m_prepared.fogTopKm != 0 ? way.PartBelow(m_prepared.fogTopKm) : 1;
    m_gains.resize(spectrum.inFog.frequenciesGhz.size());
    if (inFog == 1)
    {
        Require(fogtab_band_power_gains(&spectrum.inFog.band, way.lengthKm, m_gains.data()));
        return m_gains;
    }
    if (!spectrum.aboveFog)
    {
        spectrum.aboveFog = std::make_unique<Band>(spectrum.inFog.frequenciesGhz);
        Require(spectrum.aboveFog->Prepare(m_prepared.WithoutFog()));
    }
    m_aboveFogDb.resize(m_gains.size());
    Require(fogtab_band_losses(&spectrum.inFog.band, way.lengthKm, m_gains.data()));
    Require(fogtab_band_losses(&spectrum.aboveFog->band, way.lengthKm, m_aboveFogDb.data()));
    std::transform(m_gains.begin(), m_gains.end(), m_aboveFogDb.begin(), m_gains.begin(), [&](double below, double above) {
        return Gain(inFog * below + (1 - inFog) * above);
    });
    return m_gains;
}

const std::vector<double>&
FogSpectrumPropagationLossModel::SlantGains(Spectrum& spectrum, const Way& way) const
{
    const std::vector<double>& frequenciesGhz = spectrum.inFog.frequenciesGhz;
    if (spectrum.climbs.size() * (frequenciesGhz.size() + 16) > MOST_KEPT_GAINS)
    {
        spectrum.climbs.clear();
    }
    std::vector<double>& gains = spectrum.climbs[{way.lengthKm, way.lowKm, way.highKm}];
    while (gains.size() < frequenciesGhz.size())
    {
        double db;
        Require(way.Trace(m_prepared, frequenciesGhz[gains.size()], db));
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
        Require(entry->second.inFog.Prepare(m_prepared));
    }
    const Way way(a->GetPosition(), b->GetPosition());
    const std::vector<double>& gains =
        m_prepared.fogTopKm != 0 && way.Climbs() ? SlantGains(entry->second, way) : LevelGains(entry->second, way);
    std::transform(gains.begin(), gains.end(), psd->ValuesBegin(), psd->ValuesBegin(), std::multiplies<>());
    return psd;
}

int64_t
FogSpectrumPropagationLossModel::DoAssignStreams(int64_t)
{
    return 0;
}

} // namespace ns3
