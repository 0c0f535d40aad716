// Measured droplets and a layer of fog, as released.
#include "fog-propagation-loss-model.h"

#include <ns3/constant-position-mobility-model.h>
#include <ns3/core-module.h>

#include <cmath>

using namespace ns3;

int
main()
{
    auto here = CreateObject<ConstantPositionMobilityModel>();
    auto there = CreateObject<ConstantPositionMobilityModel>();
    auto model = CreateObject<FogPropagationLossModel>();
    model->SetAttribute("WaterContent", DoubleValue(0.2));
    model->SetAttribute("EffectiveRadius", DoubleValue(8));
    there->SetPosition(Vector(600, 800, 0));
    NS_ABORT_UNLESS(std::abs(model->CalcRxPower(0, here, there) + 2.9916) < 0.003);

    auto layer = CreateObject<FogPropagationLossModel>();
    layer->SetAttribute("Frequency", DoubleValue(140e9));
    layer->SetAttribute("Visibility", DoubleValue(100));
    layer->SetAttribute("FogTop", DoubleValue(200));
    there->SetPosition(Vector(0, 1000 * std::sqrt(3), 1000));
    NS_ABORT_UNLESS(std::abs(layer->CalcRxPower(0, here, there) + 1.1453) < 0.002);
    return 0;
}
