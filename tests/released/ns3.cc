// Attributes that would leave the tables are refused, and leave the loss as it was.
#include "fog-propagation-loss-model.h"

#include <ns3/constant-position-mobility-model.h>
#include <ns3/core-module.h>

#include <cmath>

using namespace ns3;

int
main()
{
    ObjectFactory factory("ns3::FogPropagationLossModel");
    factory.Set("Frequency", DoubleValue(299792458 / 1.55e-6), "Visibility", DoubleValue(100), "Fog", StringValue("Inland"));
    auto fog = factory.Create<PropagationLossModel>();
    auto here = CreateObject<ConstantPositionMobilityModel>();
    auto there = CreateObject<ConstantPositionMobilityModel>();
    there->SetPosition(Vector(0, 600, 800));

    NS_ABORT_IF(fog->SetAttributeFailSafe("Visibility", DoubleValue(50e3)));
    NS_ABORT_IF(fog->SetAttributeFailSafe("Visibility", DoubleValue(NAN)));
    NS_ABORT_IF(fog->SetAttributeFailSafe("Frequency", DoubleValue(300)));
    NS_ABORT_IF(fog->SetAttributeFailSafe("Temperature", DoubleValue(-300)));
    NS_ABORT_IF(fog->SetAttributeFailSafe("Fog", StringValue("soup")));
    // tests/reference/optical.csv
    NS_ABORT_UNLESS(std::abs(fog->CalcRxPower(0, here, there) / -206.21 - 1) < 2e-3);
    return 0;
}
