#include "fog-propagation-loss-model.h"

#include <ns3/abort.h>
#include <ns3/boolean.h>
#include <ns3/double.h>
#include <ns3/mobility-model.h>
#include <ns3/string.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <type_traits>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(FogPropagationLossModel);

/// The default of one model, so a visibility this high says nothing of measured droplets.
constexpr double CLEAR_VISIBILITY_M = 10e3;
/// A way that is flatter or rises less is taken as level.
constexpr double LEAST_ELEVATION_DEG = 1;
constexpr double LEAST_RISE_KM = 1e-4;
constexpr double SATURATED_PERCENT = 100;
/// It is finite, because ns-3 cannot read an infinity back from a saved configuration.
constexpr double NOT_SET = -999;

void
FogWeatherAttributes::KeepHumidity(Conditions& conditions, double Conditions::*field)
{
    const double value = conditions.*field;
    const bool isHumidity = field == &Conditions::humidityPercent;
    if (isHumidity || ((field == &Conditions::dewPointC || field == &Conditions::vapourGM3) && value != NOT_SET))
    {
        conditions.humidityPercent = SATURATED_PERCENT;
        conditions.dewPointC = conditions.vapourGM3 = NOT_SET;
        conditions.*field = value;
    }
}

template <typename T, T FogWeatherAttributes::Conditions::*field>
bool
FogWeatherAttributes::Set(T value)
{
    Conditions proposed = m_conditions;
    proposed.*field = value;
    if (!m_isConstructed)
    {
        m_conditions = proposed;
        return true;
    }
    if constexpr (std::is_same_v<T, double>)
    {
        KeepHumidity(proposed, field);
    }
    if (!Propose(proposed))
    {
        std::cerr << "fogtab: " << fogtab_last_error() << std::endl;
        return false;
    }
    return true;
}

template <typename T, T FogWeatherAttributes::Conditions::*field>
T
FogWeatherAttributes::Get() const
{
    return m_conditions.*field;
}

template <typename T, T FogWeatherAttributes::Conditions::*field>
Ptr<const AttributeAccessor>
FogWeatherAttributes::Accessor()
{
    using Other = std::conditional_t<std::is_same_v<T, bool>, BooleanValue, StringValue>;
    using Value = std::conditional_t<std::is_same_v<T, double>, DoubleValue, Other>;
    return MakeAccessorHelper<Value>(&FogWeatherAttributes::Set<T, field>,
                                     &FogWeatherAttributes::Get<T, field>);
}

TypeId
FogWeatherAttributes::AddFrequency(TypeId id)
{
    return id.AddAttribute("Frequency",
                           "The carrier in Hz, from 10 GHz to 856 THz.",
                           DoubleValue(300e9),
                           Accessor<double, &Conditions::frequencyHz>(),
                           MakeDoubleChecker<double>());
}

TypeId
FogWeatherAttributes::AddWeather(TypeId id, double visibilityM, bool hasGas)
{
    // ns-3 tells attributes apart by their checkers, so each needs its own.
    const auto anyNumber = [] { return MakeDoubleChecker<double>(-INFINITY, INFINITY); };
    return id
        .AddAttribute("Visibility",
                      "In m at 2 % contrast, from 10 m; INFINITY for no fog.",
                      DoubleValue(visibilityM),
                      Accessor<double, &Conditions::visibilityM>(),
                      anyNumber())
        .AddAttribute("Fog",
                      "advection, radiation, shettle-fenn-1 to -4, or any for the highest.",
                      StringValue("advection"),
                      Accessor<std::string, &Conditions::fog>(),
                      MakeStringChecker())
        .AddAttribute("FogTop",
                      "In m. Above 0, the weather is that of the ground at z = 0, the fog ends at this "
                      "height, and the air thins aloft. With 0 the weather is the same everywhere.",
                      DoubleValue(0),
                      Accessor<double, &Conditions::fogTopM>(),
                      anyNumber())
        .AddAttribute("WaterContent",
                      "In g/m3; 0 if it is not known. The droplets' size comes from EffectiveRadius, "
                      "or else a Visibility under 10 km, or else Fog.",
                      DoubleValue(0),
                      Accessor<double, &Conditions::waterGM3>(),
                      anyNumber())
        .AddAttribute("EffectiveRadius",
                      "In micrometres, for WaterContent; 0 if it is not known.",
                      DoubleValue(0),
                      Accessor<double, &Conditions::effectiveRadiusUm>(),
                      MakeDoubleChecker<double>(0))
        .AddAttribute("Temperature",
                      "In degrees Celsius, from -30 to 50 in fog.",
                      DoubleValue(10),
                      Accessor<double, &Conditions::temperatureC>(),
                      anyNumber())
        .AddAttribute("Gas",
                      "Whether oxygen and water vapour are counted.",
                      BooleanValue(hasGas),
                      Accessor<bool, &Conditions::hasGas>(),
                      MakeBooleanChecker())
        .AddAttribute("Humidity",
                      "Relative, in percent.",
                      DoubleValue(SATURATED_PERCENT),
                      Accessor<double, &Conditions::humidityPercent>(),
                      anyNumber())
        .AddAttribute("DewPoint",
                      "In degrees Celsius, in place of Humidity; -999 if it is not set.",
                      DoubleValue(NOT_SET),
                      Accessor<double, &Conditions::dewPointC>(),
                      anyNumber())
        .AddAttribute("VapourDensity",
                      "Of water vapour in g/m3, in place of Humidity; -999 if it is not set.",
                      DoubleValue(NOT_SET),
                      Accessor<double, &Conditions::vapourGM3>(),
                      anyNumber())
        .AddAttribute("Pressure",
                      "In hPa, at the link's own height; with a FogTop, at the ground.",
                      DoubleValue(1013.25),
                      Accessor<double, &Conditions::pressureHpa>(),
                      anyNumber())
        .AddAttribute("Rain",
                      "In mm/h, from 0 to 200.",
                      DoubleValue(0),
                      Accessor<double, &Conditions::rainMmH>(),
                      anyNumber())
        .AddAttribute("RainModel",
                      "p838, weibull or marshall-palmer; if empty, p838 to 1 THz and then weibull.",
                      StringValue(""),
                      Accessor<std::string, &Conditions::rainModel>(),
                      MakeStringChecker())
        .AddAttribute("Polarisation",
                      "circular, horizontal or vertical.",
                      StringValue("circular"),
                      Accessor<std::string, &Conditions::polarisation>(),
                      MakeStringChecker())
        .AddAttribute("Lines",
                      "A HITRAN file, in place of the built-in lines from 1 to 15 THz.",
                      StringValue(""),
                      Accessor<std::string, &Conditions::linesPath>(),
                      MakeStringChecker())
        .AddAttribute("Continuum",
                      "MT_CKD's file; if empty, the built-in continuum.",
                      StringValue(""),
                      Accessor<std::string, &Conditions::continuumPath>(),
                      MakeStringChecker());
}

FogWeatherAttributes::Prepared
FogWeatherAttributes::Prepared::WithoutFog() const
{
    Prepared clear = *this;
    clear.weather.visibility_km = INFINITY;
    clear.droplets = {};
    return clear;
}

FogWeatherAttributes::Band::Band(std::vector<double> frequencies)
    : frequenciesGhz(std::move(frequencies)),
      m_tones(frequenciesGhz.size())
{
}

FogtabStatus
FogWeatherAttributes::Band::Prepare(const Prepared& prepared)
{
    return fogtab_band_prepare_in_droplets(&prepared.models,
                                           &prepared.weather,
                                           prepared.Droplets(),
                                           frequenciesGhz.data(),
                                           m_tones.size(),
                                           m_tones.data(),
                                           &band);
}

FogWeatherAttributes::Way::Way(const Vector& a, const Vector& b)
    : lengthKm(CalculateDistance(a, b) / 1e3),
      lowKm(std::max(std::min(a.z, b.z), 0.0) / 1e3),
      highKm(std::max({a.z, b.z, 0.0}) / 1e3)
{
}

bool
FogWeatherAttributes::Way::Climbs() const
{
    return highKm - lowKm >= std::max(LEAST_RISE_KM, lengthKm * std::sin(LEAST_ELEVATION_DEG * M_PI / 180));
}

double
FogWeatherAttributes::Way::PartBelow(double topKm) const
{
    return highKm <= topKm ? 1 : lowKm >= topKm ? 0 : (topKm - lowKm) / (highKm - lowKm);
}

FogtabStatus
FogWeatherAttributes::Way::Trace(const Prepared& prepared, double frequencyGhz, double& db) const
{
    const double elevationDeg = std::asin(std::min((highKm - lowKm) / lengthKm, 1.0)) * 180 / M_PI;
    const FogtabPath path = fogtab_path(frequencyGhz, NAN);
    FogtabSlant slant = fogtab_slant(std::clamp(elevationDeg, LEAST_ELEVATION_DEG, 90.0), highKm);
    slant.lower_end_km = lowKm;
    slant.fog_top_km = prepared.fogTopKm;
    FogtabSlantLink found{};
    const FogtabStatus status =
        fogtab_slant_link(&prepared.models, &prepared.weather, prepared.Droplets(), &path, &slant, &found);
    db = found.link.gas_db + found.link.fog_db + found.link.rain_db;
    return status;
}

bool
FogWeatherAttributes::SuitsLayer(const Prepared& prepared, double frequencyGhz)
{
    double db;
    return prepared.fogTopKm == 0 || !Way({0, 0, 0}, {0, 0, 20e3}).Trace(prepared, frequencyGhz, db);
}

bool
FogWeatherAttributes::Prepare(const Conditions& conditions, Prepared& prepared) const
{
    static const double noGas = 0;
    const auto orNull = [](const std::string& text) { return text.empty() ? nullptr : text.c_str(); };
    if (m_isConstructed && conditions.linesPath == m_conditions.linesPath &&
        conditions.continuumPath == m_conditions.continuumPath)
    {
        prepared.lines = m_prepared.lines;
    }
    else if (!conditions.linesPath.empty())
    {
        FogtabLines* lines;
        if (fogtab_lines_open(conditions.linesPath.c_str(), orNull(conditions.continuumPath), &lines))
        {
            return false;
        }
        prepared.lines.reset(lines, fogtab_lines_free);
    }
    prepared.models = fogtab_models_built_in();
    prepared.models.lines = prepared.lines ? prepared.lines.get() : prepared.models.lines;
    prepared.fogTopKm = conditions.fogTopM / 1e3;
    prepared.models.gas_db_per_km = conditions.hasGas ? nullptr : &noGas;

    FogtabWeather& weather = prepared.weather;
    weather = fogtab_weather(conditions.temperatureC, conditions.humidityPercent, conditions.pressureHpa);
    if (conditions.dewPointC != NOT_SET)
    {
        weather.humidity_percent = fogtab_humidity_from_dew_point(conditions.dewPointC, weather.temperature_c);
    }
    else if (conditions.vapourGM3 != NOT_SET)
    {
        weather.humidity_percent =
            fogtab_humidity_from_vapour(conditions.vapourGM3, weather.temperature_c, weather.pressure_hpa);
    }
    weather.visibility_km = conditions.visibilityM / 1e3;
    weather.rain_mm_h = conditions.rainMmH;
    weather.rain_model = orNull(conditions.rainModel);
    weather.polarisation = orNull(conditions.polarisation);
    if (conditions.fog != "any" && fogtab_fog_named(fogtab_table_thz(), conditions.fog.c_str(), &weather.fog))
    {
        return false;
    }
    // Every attribute has a value, so only the first that can size the droplets is passed on.
    prepared.droplets = {conditions.waterGM3, conditions.effectiveRadiusUm};
    if (prepared.Droplets())
    {
        const bool hasRadius = conditions.effectiveRadiusUm != 0;
        const bool isClear = conditions.visibilityM >= CLEAR_VISIBILITY_M;
        weather.visibility_km = hasRadius || isClear ? INFINITY : weather.visibility_km;
        weather.fog = hasRadius || !isClear ? FOGTAB_FOG_ANY : weather.fog;
    }
    return true;
}

bool
FogWeatherAttributes::Propose(const Conditions& conditions)
{
    Prepared prepared{};
    if (!Prepare(conditions, prepared) || !Adopt(conditions, prepared))
    {
        return false;
    }
    m_conditions = conditions;
    m_prepared = prepared;
    m_isConstructed = true;
    // What is kept must point into the conditions that are kept.
    return Prepare(m_conditions, m_prepared);
}

void
FogWeatherAttributes::FinishConstruction()
{
    const int ways = (m_conditions.humidityPercent != SATURATED_PERCENT) + (m_conditions.dewPointC != NOT_SET) +
                     (m_conditions.vapourGM3 != NOT_SET);
    NS_ABORT_MSG_IF(ways > 1, "fogtab: Humidity, DewPoint and VapourDensity all set the humidity; give only one");
    NS_ABORT_MSG_UNLESS(Propose(Conditions(m_conditions)), "fogtab: " << fogtab_last_error());
}

TypeId
FogPropagationLossModel::GetTypeId()
{
    static TypeId id = AddWeather(AddFrequency(TypeId("ns3::FogPropagationLossModel")
                                                   .SetParent<PropagationLossModel>()
                                                   .SetGroupName("Propagation")
                                                   .AddConstructor<FogPropagationLossModel>()),
                                  CLEAR_VISIBILITY_M,
                                  false);
    return id;
}

bool
FogPropagationLossModel::Adopt(const Conditions& conditions, const Prepared& prepared)
{
    const double ghz = conditions.frequencyHz / 1e9;
    const FogtabWeather& weather = prepared.weather;
    // Without gas, the fog is the table's own to its edge, with no hand-over to haze.
    const bool isFromTable =
        !conditions.hasGas && !prepared.Droplets() && weather.fog != FOGTAB_FOG_ANY && weather.visibility_km != INFINITY;
    double dropletsDbPerKm = 0;
    if (isFromTable && fogtab_attenuation(fogtab_table_built_in_for(ghz),
                                          ghz,
                                          weather.visibility_km,
                                          weather.fog,
                                          weather.temperature_c,
                                          &dropletsDbPerKm))
    {
        return false;
    }
    const auto prepare = [&](std::unique_ptr<Band>& band, const Prepared& from) {
        band = std::make_unique<Band>(std::vector{ghz});
        return !band->Prepare(from);
    };
    std::unique_ptr<Band> inFog;
    std::unique_ptr<Band> aboveFog;
    // The optical table takes any temperature, and the air does not.
    const bool isAllCounted = isFromTable && weather.rain_mm_h == 0;
    if ((!isAllCounted && !prepare(inFog, isFromTable ? prepared.WithoutFog() : prepared)) ||
        (prepared.fogTopKm != 0 && !prepare(aboveFog, prepared.WithoutFog())) || !SuitsLayer(prepared, ghz))
    {
        return false;
    }
    m_dropletsDbPerKm = dropletsDbPerKm;
    m_inFog = std::move(inFog);
    m_aboveFog = std::move(aboveFog);
    return true;
}

void
FogPropagationLossModel::NotifyConstructionCompleted()
{
    FinishConstruction();
    PropagationLossModel::NotifyConstructionCompleted();
}

double
FogPropagationLossModel::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const
{
    const Way way(a->GetPosition(), b->GetPosition());
    const auto levelDb = [&](const std::unique_ptr<Band>& band) {
        double db = 0;
        NS_ABORT_MSG_IF(band && fogtab_band_losses(&band->band, way.lengthKm, &db), "fogtab: " << fogtab_last_error());
        return db;
    };
    double db = m_dropletsDbPerKm * way.lengthKm + levelDb(m_inFog);
    if (m_prepared.fogTopKm != 0 && way.Climbs())
    {
        NS_ABORT_MSG_IF(way.Trace(m_prepared, m_conditions.frequencyHz / 1e9, db), "fogtab: " << fogtab_last_error());
    }
    else if (m_prepared.fogTopKm != 0)
    {
        const double inFog = way.PartBelow(m_prepared.fogTopKm);
        db = inFog * db + (1 - inFog) * levelDb(m_aboveFog);
    }
    return txPowerDbm - db;
}

int64_t
FogPropagationLossModel::DoAssignStreams(int64_t)
{
    return 0;
}

} // namespace ns3
