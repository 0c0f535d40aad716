#include "fog-propagation-loss-model.h"

#include <ns3/abort.h>
#include <ns3/boolean.h>
#include <ns3/double.h>
#include <ns3/log.h>
#include <ns3/mobility-model.h>
#include <ns3/string.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <sstream>
#include <type_traits>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("FogPropagationLossModel");
NS_OBJECT_ENSURE_REGISTERED(FogPropagationLossModel);

/// The default Visibility of FogPropagationLossModel. A visibility this high is treated as not set
/// when the droplet size is derived for a WaterContent.
constexpr double CLEAR_VISIBILITY_M = 10e3;
/// The limits of Way::Climbs.
constexpr double MIN_ELEVATION_DEG = 1;
constexpr double MIN_RISE_KM = 1e-4;
constexpr double SATURATED_PERCENT = 100;
/// Marks an unset attribute. It is finite because ns-3 cannot read an infinity back from a saved configuration.
constexpr double NOT_SET = -999;
/// The longest path that the C library accepts, and the lowest frequency of its fog table.
constexpr double MAX_LENGTH_KM = 1e9;
constexpr double MIN_TABLE_GHZ = 10;
/// Preparing a link table takes about as long as it then saves in this many weather changes.
constexpr uint64_t CHANGES_BEFORE_LINK_TABLE = 300;

namespace
{

/// The distance to the horizon on an Earth with 4/3 of its true radius.
double
RadioHorizonKm(double heightKm)
{
    return std::sqrt(heightKm * (2 * 8495 + heightKm));
}

enum class Fallback
{
    GRAZING_RAY,
    GROUND_LEVEL
};

/// Logs every use of a fallback. The first of each kind is also printed, because optimised builds have no log.
void
LogFallback(Fallback fallback, double lengthKm, double lowKm, double highKm)
{
    const auto text = [&] {
        std::ostringstream out;
        out << "fogtab: nodes at heights of " << 1e3 * lowKm << " and " << 1e3 * highKm << " m, " << 1e3 * lengthKm
            << " m apart, ";
        if (fallback == Fallback::GRAZING_RAY)
        {
            out << "are beyond the horizon; the fallback is the mean attenuation of a ray that grazes the ground";
        }
        else
        {
            out << "have no ray between them (" << fogtab_last_error()
                << "); the fallback is a straight line with the conditions at the ground";
        }
        return out.str();
    };
    static bool isPrinted[2];
    if (!std::exchange(isPrinted[static_cast<int>(fallback)], true))
    {
        std::clog << text() << std::endl;
    }
    NS_LOG_WARN(text());
}

} // namespace

void
FogWeatherAttributes::KeepOneHumidityInput(Conditions& conditions, double Conditions::*field)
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
        KeepOneHumidityInput(proposed, field);
    }
    if (!TrySetConditions(proposed))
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
                           "The carrier frequency in Hz, from 1 GHz to 856 THz.",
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
                      "The visibility in m at 2 % contrast, from 10 m upwards, or INFINITY for no fog. "
                      "Multiply a weather station's value, at 5 % contrast, by 1.31.",
                      DoubleValue(visibilityM),
                      Accessor<double, &Conditions::visibilityM>(),
                      anyNumber())
        .AddAttribute("Fog",
                      "The fog type: advection, radiation, shettle-fenn-1 to shettle-fenn-4, or any for the "
                      "type with the highest attenuation.",
                      StringValue("advection"),
                      Accessor<std::string, &Conditions::fog>(),
                      MakeStringChecker())
        .AddAttribute("FogTop",
                      "The fog top height in m. If it is above 0, the weather attributes apply at the ground "
                      "(z = 0), the fog ends at this height, and paths follow a ray through a standard atmospheric "
                      "profile. If it is 0, the weather is the same at every height.",
                      DoubleValue(0),
                      Accessor<double, &Conditions::fogTopM>(),
                      anyNumber())
        .AddAttribute("WaterContent",
                      "The liquid water content of the fog in g/m3, or 0 if it is unknown. The droplet size "
                      "comes from EffectiveRadius if that is set, otherwise from Visibility if that is below "
                      "10 km, and otherwise from Fog.",
                      DoubleValue(0),
                      Accessor<double, &Conditions::waterGM3>(),
                      anyNumber())
        .AddAttribute("EffectiveRadius",
                      "The effective radius of the droplets in micrometres, or 0 if it is unknown. It is used "
                      "only with WaterContent.",
                      DoubleValue(0),
                      Accessor<double, &Conditions::effectiveRadiusUm>(),
                      MakeDoubleChecker<double>(0))
        .AddAttribute("Temperature",
                      "The temperature of the air and the droplets in degrees Celsius, from -30 to 50 in fog.",
                      DoubleValue(10),
                      Accessor<double, &Conditions::temperatureC>(),
                      anyNumber())
        .AddAttribute("Gas",
                      "Whether to include gaseous absorption by oxygen and water vapour.",
                      BooleanValue(hasGas),
                      Accessor<bool, &Conditions::hasGas>(),
                      MakeBooleanChecker())
        .AddAttribute("Humidity",
                      "The relative humidity in percent, from 0 to 110; above 100 is saturated. Setting it replaces DewPoint and "
                      "VapourDensity.",
                      DoubleValue(SATURATED_PERCENT),
                      Accessor<double, &Conditions::humidityPercent>(),
                      anyNumber())
        .AddAttribute("DewPoint",
                      "The dew point in degrees Celsius, or -999 if it is not set. Setting it replaces "
                      "Humidity and VapourDensity.",
                      DoubleValue(NOT_SET),
                      Accessor<double, &Conditions::dewPointC>(),
                      anyNumber())
        .AddAttribute("VapourDensity",
                      "The water vapour density in g/m3, or -999 if it is not set. Setting it replaces "
                      "Humidity and DewPoint.",
                      DoubleValue(NOT_SET),
                      Accessor<double, &Conditions::vapourGM3>(),
                      anyNumber())
        .AddAttribute("Pressure",
                      "The total pressure in hPa, from 100 to 1200. It applies at the height of the link, or "
                      "at the ground if FogTop is set.",
                      DoubleValue(1013.25),
                      Accessor<double, &Conditions::pressureHpa>(),
                      anyNumber())
        .AddAttribute("Rain",
                      "The rain rate in mm/h, from 0 to 200.",
                      DoubleValue(0),
                      Accessor<double, &Conditions::rainMmH>(),
                      anyNumber())
        .AddAttribute("RainModel",
                      "The rain attenuation model: p838 (ITU-R P.838-3), weibull or marshall-palmer. If it is "
                      "empty, p838 is used up to 1 THz and weibull above.",
                      StringValue(""),
                      Accessor<std::string, &Conditions::rainModel>(),
                      MakeStringChecker())
        .AddAttribute("Polarisation",
                      "The polarisation for the rain model p838: circular, horizontal or vertical.",
                      StringValue("circular"),
                      Accessor<std::string, &Conditions::polarisation>(),
                      MakeStringChecker())
        .AddAttribute("Lines",
                      "The path of a HITRAN .par file that replaces the built-in absorption lines from 1 to "
                      "15 THz. If it is empty, the built-in lines are used.",
                      StringValue(""),
                      Accessor<std::string, &Conditions::linesPath>(),
                      MakeStringChecker())
        .AddAttribute("Continuum",
                      "The path of the MT_CKD water vapour continuum file to use with Lines. If it is empty, "
                      "the built-in continuum is used.",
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
FogWeatherAttributes::Band::Prepare(const Prepared& inputs)
{
    return fogtab_band_prepare_in_droplets(&inputs.models,
                                           &inputs.weather,
                                           inputs.Droplets(),
                                           frequenciesGhz.data(),
                                           m_tones.size(),
                                           m_tones.data(),
                                           &band);
}

FogWeatherAttributes::Way::Way(const Vector& a, const Vector& b)
    : lengthKm(std::fmin(CalculateDistance(a, b) / 1e3, MAX_LENGTH_KM)),
      lowKm(std::max(std::min(a.z, b.z), 0.0) / 1e3),
      highKm(std::max({a.z, b.z, 0.0}) / 1e3)
{
}

bool
FogWeatherAttributes::Way::Climbs() const
{
    return highKm - lowKm >= std::max(MIN_RISE_KM, lengthKm * std::sin(MIN_ELEVATION_DEG * M_PI / 180));
}

double
FogWeatherAttributes::Way::PartBelow(double topKm) const
{
    return !(highKm > topKm) ? 1 : lowKm < topKm ? (topKm - lowKm) / (highKm - lowKm) : 0;
}

FogtabStatus
FogWeatherAttributes::Way::Trace(const Prepared& inputs, double frequencyGhz, double& db) const
{
    FogtabSlant antennas = fogtab_slant(NAN, highKm);
    antennas.lower_end_km = lowKm;
    antennas.fog_top_km = inputs.fogTopKm;
    const auto traceOver = [&](double km) {
        const FogtabPath linkPath = fogtab_path(frequencyGhz, km);
        FogtabSlantLink result{};
        const FogtabStatus status = fogtab_link_between_antennas(&inputs.models,
                                                                 &inputs.weather,
                                                                 inputs.Droplets(),
                                                                 &linkPath,
                                                                 &antennas,
                                                                 &result);
        db = (result.link.gas_db + result.link.fog_db + result.link.rain_db) * lengthKm / km;
        return status;
    };
    FogtabStatus status = traceOver(lengthKm);
    // In dry air, and for light, the horizon is nearer than the radio horizon.
    const double horizonKm = RadioHorizonKm(lowKm) + RadioHorizonKm(highKm);
    for (double fraction = 0.9999; status && horizonKm > 0 && fraction > 0.8; fraction -= 0.01)
    {
        if (fraction * horizonKm < lengthKm && !(status = traceOver(fraction * horizonKm)))
        {
            LogFallback(Fallback::GRAZING_RAY, lengthKm, lowKm, highKm);
        }
    }
    if (status)
    {
        LogFallback(Fallback::GROUND_LEVEL, lengthKm, lowKm, highKm);
    }
    return status;
}

bool
FogWeatherAttributes::SuitsLayer(const Prepared& inputs, double frequencyGhz)
{
    const FogtabPath linkPath = fogtab_path(frequencyGhz, NAN);
    FogtabSlant zenith = fogtab_slant(90, 20);
    zenith.fog_top_km = inputs.fogTopKm;
    FogtabSlantLink result;
    return inputs.fogTopKm == 0 ||
           !fogtab_slant_link(&inputs.models, &inputs.weather, inputs.Droplets(), &linkPath, &zenith, &result);
}

bool
FogWeatherAttributes::ConvertConditions(const Conditions& conditions, Prepared& inputs) const
{
    static const double noGas = 0;
    const auto orNull = [](const std::string& text) { return text.empty() ? nullptr : text.c_str(); };
    if (m_isConstructed && conditions.linesPath == m_conditions.linesPath &&
        conditions.continuumPath == m_conditions.continuumPath)
    {
        inputs.lines = m_prepared.lines;
    }
    else if (!conditions.linesPath.empty())
    {
        FogtabLines* lines;
        if (fogtab_lines_open(conditions.linesPath.c_str(), orNull(conditions.continuumPath), &lines))
        {
            return false;
        }
        inputs.lines.reset(lines, fogtab_lines_free);
    }
    inputs.models = fogtab_models_built_in();
    inputs.models.lines = inputs.lines ? inputs.lines.get() : inputs.models.lines;
    inputs.fogTopKm = conditions.fogTopM / 1e3;
    inputs.models.gas_db_per_km = conditions.hasGas ? nullptr : &noGas;

    FogtabWeather& weather = inputs.weather;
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
    // The C library rejects conflicting droplet sizes, and attributes always have a value. So pass on
    // only the first of EffectiveRadius, Visibility and Fog that determines the size.
    inputs.droplets = {conditions.waterGM3, conditions.effectiveRadiusUm};
    if (inputs.Droplets())
    {
        const bool hasRadius = conditions.effectiveRadiusUm != 0;
        const bool isClear = conditions.visibilityM >= CLEAR_VISIBILITY_M;
        weather.visibility_km = hasRadius || isClear ? INFINITY : weather.visibility_km;
        weather.fog = hasRadius || !isClear ? FOGTAB_FOG_ANY : weather.fog;
    }
    return true;
}

bool
FogWeatherAttributes::TrySetConditions(const Conditions& conditions)
{
    Prepared inputs{};
    if (!ConvertConditions(conditions, inputs) || !Adopt(conditions, inputs))
    {
        return false;
    }
    m_conditions = conditions;
    m_prepared = inputs;
    m_isConstructed = true;
    // Convert again, so that the strings in m_prepared point into m_conditions and not the argument.
    return ConvertConditions(m_conditions, m_prepared);
}

void
FogWeatherAttributes::FinishConstruction()
{
    const int humidityInputCount = (m_conditions.humidityPercent != SATURATED_PERCENT) +
                                   (m_conditions.dewPointC != NOT_SET) + (m_conditions.vapourGM3 != NOT_SET);
    NS_ABORT_MSG_IF(humidityInputCount > 1,
                    "fogtab: Humidity, DewPoint and VapourDensity all set the humidity; set only one of them");
    NS_ABORT_MSG_UNLESS(TrySetConditions(Conditions(m_conditions)), "fogtab: " << fogtab_last_error());
}

TypeId
FogPropagationLossModel::GetTypeId()
{
    static TypeId id =
        AddWeather(AddFrequency(TypeId("ns3::FogPropagationLossModel")
                                                       .SetParent<PropagationLossModel>()
                                                       .SetGroupName("Propagation")
                                                       .AddConstructor<FogPropagationLossModel>()),
                             CLEAR_VISIBILITY_M,
                             false);
    return id;
}

bool
FogPropagationLossModel::Adopt(const Conditions& conditions, const Prepared& inputs)
{
    const double ghz = conditions.frequencyHz / 1e9;
    const FogtabWeather& weather = inputs.weather;
    // Without gaseous absorption, use the fog table over its whole range, with no transition to the
    // haze model.
    const bool isFromTable = !conditions.hasGas && !inputs.Droplets() && weather.fog != FOGTAB_FOG_ANY &&
                             weather.visibility_km != INFINITY && ghz >= MIN_TABLE_GHZ;
    double dbPerKm = 0;
    if (isFromTable && fogtab_attenuation(fogtab_table_built_in_for(ghz),
                                          ghz,
                                          weather.visibility_km,
                                          weather.fog,
                                          weather.temperature_c,
                                          &dbPerKm))
    {
        return false;
    }
    const auto prepare = [&](std::unique_ptr<Band>& band, const Prepared& from) {
        band = std::make_unique<Band>(std::vector{ghz});
        return !band->Prepare(from);
    };
    std::unique_ptr<Band> inFog;
    std::unique_ptr<Band> aboveFog;
    // Skip the band if only fog is needed: a band limits the air temperature, and the optical table
    // does not.
    const bool isFogOnly = isFromTable && weather.rain_mm_h == 0;
    const Prepared rest = isFromTable ? inputs.WithoutFog() : inputs;
    if ((!isFogOnly && !AddFromLinkTable(conditions, rest, dbPerKm) && !prepare(inFog, rest)) ||
        (inputs.fogTopKm != 0 && !prepare(aboveFog, inputs.WithoutFog())) || !SuitsLayer(inputs, ghz))
    {
        return false;
    }
    m_dbPerKm = dbPerKm;
    m_inFog = std::move(inFog);
    m_aboveFog = std::move(aboveFog);
    return true;
}

bool
FogPropagationLossModel::AddFromLinkTable(const Conditions& conditions, const Prepared& inputs, double& dbPerKm)
{
    const FogtabWeather& weather = inputs.weather;
    // A traced ray does not use the table, and the table needs the size of any droplets.
    if (inputs.fogTopKm != 0 || (inputs.Droplets() && inputs.droplets.effective_radius_um == 0))
    {
        return false;
    }
    const auto key =
        std::tie(conditions.frequencyHz, conditions.hasGas, conditions.rainModel, conditions.polarisation, inputs.lines);
    if (key != m_linkTableKey)
    {
        m_linkTable.reset();
        m_linkTableKey = key;
        m_weatherChanges = 0;
    }
    if (++m_weatherChanges == CHANGES_BEFORE_LINK_TABLE)
    {
        m_linkTable = std::make_unique<FogtabLinkTable>();
        const double ghz = conditions.frequencyHz / 1e9;
        if (fogtab_link_table_prepare(&inputs.models, ghz, weather.rain_model, weather.polarisation, m_linkTable.get()))
        {
            m_linkTable.reset();
        }
    }
    FogtabWeatherState state = fogtab_weather_state(weather.temperature_c, weather.humidity_percent, weather.pressure_hpa);
    state.rain_mm_h = weather.rain_mm_h;
    state.visibility_km = weather.visibility_km;
    state.fog = weather.fog;
    if (const FogtabDroplets* droplets = inputs.Droplets())
    {
        state.lwc_g_m3 = droplets->lwc_g_m3;
        state.effective_radius_um = droplets->effective_radius_um;
    }
    double found;
    if (!m_linkTable || fogtab_link_table_attenuation(m_linkTable.get(), &state, &found))
    {
        return false;
    }
    dbPerKm += found;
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
    const Way path(a->GetPosition(), b->GetPosition());
    const auto horizontalDb = [&](const std::unique_ptr<Band>& band) {
        double db = 0;
        NS_ABORT_MSG_IF(band && fogtab_band_losses(&band->band, path.lengthKm, &db), "fogtab: " << fogtab_last_error());
        return db;
    };
    double db;
    if (m_prepared.fogTopKm != 0 && !path.Trace(m_prepared, m_conditions.frequencyHz / 1e9, db))
    {
        return txPowerDbm - db;
    }
    db = m_dbPerKm * path.lengthKm + horizontalDb(m_inFog);
    if (m_prepared.fogTopKm != 0)
    {
        const double fractionInFog = path.PartBelow(m_prepared.fogTopKm);
        db = fractionInFog * db + (1 - fractionInFog) * horizontalDb(m_aboveFog);
    }
    return txPowerDbm - db;
}

int64_t
FogPropagationLossModel::DoAssignStreams(int64_t)
{
    return 0;
}

} // namespace ns3
