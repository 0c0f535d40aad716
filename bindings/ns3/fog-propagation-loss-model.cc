#include "fog-propagation-loss-model.h"

#include <ns3/abort.h>
#include <ns3/double.h>
#include <ns3/mobility-model.h>
#include <ns3/string.h>

#include <iostream>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(FogPropagationLossModel);

template <typename T, T FogPropagationLossModel::Conditions::*field>
bool
FogPropagationLossModel::Set(T value)
{
    Conditions proposed = m_conditions;
    proposed.*field = value;
    // ns-3 sets the first values one by one and ignores a refusal, so they are judged together later.
    if (!m_isConstructed)
    {
        m_conditions = proposed;
        return true;
    }
    if (!Adopt(proposed))
    {
        std::cerr << "FogPropagationLossModel: " << fogtab_last_error() << std::endl;
        return false;
    }
    return true;
}

template <typename T, T FogPropagationLossModel::Conditions::*field>
T
FogPropagationLossModel::Get() const
{
    return m_conditions.*field;
}

TypeId
FogPropagationLossModel::GetTypeId()
{
    using Self = FogPropagationLossModel;
    static TypeId id =
        TypeId("ns3::FogPropagationLossModel")
            .SetParent<PropagationLossModel>()
            .SetGroupName("Propagation")
            .AddConstructor<Self>()
            .AddAttribute("Frequency",
                          "The carrier in Hz, from 10 GHz to 856 THz.",
                          DoubleValue(300e9),
                          MakeDoubleAccessor(&Self::Set<double, &Conditions::frequencyHz>,
                                             &Self::Get<double, &Conditions::frequencyHz>),
                          MakeDoubleChecker<double>())
            .AddAttribute("Visibility",
                          "In m at 2 % contrast, from 10 m to 100 km; to 10 km above 15 THz.",
                          DoubleValue(10e3),
                          MakeDoubleAccessor(&Self::Set<double, &Conditions::visibilityM>,
                                             &Self::Get<double, &Conditions::visibilityM>),
                          MakeDoubleChecker<double>())
            .AddAttribute("Fog",
                          "advection, radiation, or shettle-fenn-1 to -4.",
                          StringValue("advection"),
                          MakeStringAccessor(&Self::Set<std::string, &Conditions::fog>,
                                             &Self::Get<std::string, &Conditions::fog>),
                          MakeStringChecker())
            .AddAttribute("Temperature",
                          "In degrees Celsius, from -30 to 50.",
                          DoubleValue(10),
                          MakeDoubleAccessor(&Self::Set<double, &Conditions::temperatureC>,
                                             &Self::Get<double, &Conditions::temperatureC>),
                          MakeDoubleChecker<double>());
    return id;
}

bool
FogPropagationLossModel::Adopt(const Conditions& conditions)
{
    const double frequencyGhz = conditions.frequencyHz / 1e9;
    const double visibilityKm = conditions.visibilityM / 1e3;
    const FogtabTable* table = fogtab_table_built_in_for(frequencyGhz);
    FogtabFog fog;
    if (fogtab_fog_named(table, conditions.fog.c_str(), &fog) ||
        fogtab_attenuation(table, frequencyGhz, visibilityKm, fog, conditions.temperatureC, &m_dbPerKm))
    {
        return false;
    }
    m_conditions = conditions;
    return true;
}

void
FogPropagationLossModel::NotifyConstructionCompleted()
{
    NS_ABORT_MSG_UNLESS(Adopt(m_conditions), "FogPropagationLossModel: " << fogtab_last_error());
    m_isConstructed = true;
    PropagationLossModel::NotifyConstructionCompleted();
}

double
FogPropagationLossModel::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const
{
    return txPowerDbm - m_dbPerKm * a->GetDistanceFrom(b) / 1e3;
}

int64_t
FogPropagationLossModel::DoAssignStreams(int64_t)
{
    return 0;
}

} // namespace ns3
