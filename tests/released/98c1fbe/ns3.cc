// Both loss models with every attribute, as released.
#include "fog-spectrum-propagation-loss-model.h"

#include <ns3/constant-position-mobility-model.h>
#include <ns3/core-module.h>
#include <ns3/spectrum-signal-parameters.h>

#include <cmath>

using namespace ns3;

int
main()
{
    ObjectFactory one("ns3::FogPropagationLossModel");
    ObjectFactory wide("ns3::FogSpectrumPropagationLossModel");
    for (ObjectFactory* factory : {&one, &wide})
    {
        factory->Set("Visibility", DoubleValue(100), "Fog", StringValue("any"), "Gas", BooleanValue(true));
        factory->Set("Temperature", DoubleValue(10), "Humidity", DoubleValue(100), "Pressure", DoubleValue(1013.25));
        factory->Set("Rain", DoubleValue(2), "RainModel", StringValue("p838"), "Polarisation", StringValue("circular"));
        factory->Set("Lines", StringValue(""), "Continuum", StringValue(""));
    }
    auto here = CreateObject<ConstantPositionMobilityModel>();
    auto there = CreateObject<ConstantPositionMobilityModel>();
    there->SetPosition(Vector(600, 800, 0));
    NS_ABORT_UNLESS(std::abs(one.Create<PropagationLossModel>()->CalcRxPower(0, here, there) + 17.638) < 0.02);

    auto signal = Create<SpectrumSignalParameters>();
    signal->psd = Create<SpectrumValue>(Create<SpectrumModel>(std::vector<double>{280e9, 300e9}));
    *signal->psd = 1;
    auto twice = wide.Create<FogSpectrumPropagationLossModel>();
    twice->SetAttribute("PathLoss", PointerValue(wide.Create<SpectrumPropagationLossModel>()));
    twice->SetAttribute("Fog", StringValue("sea"));
    const double db = -10 * std::log10((*twice->CalcRxPowerSpectralDensity(signal, here, there))[1]);
    NS_ABORT_UNLESS(std::abs(db - 17.638 - 16.177) < 0.04);
    return 0;
}
