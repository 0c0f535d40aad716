// With `--suite=fogtab`, runs the module's tests. Otherwise prints both models' loss in dB, for a
// frequency in Hz, a distance and a height in m, and attributes as NAME=VALUE.
#include <ns3/constant-position-mobility-model.h>
#include <ns3/core-module.h>
#include <ns3/fog-spectrum-propagation-loss-model.h>
#include <ns3/spectrum-signal-parameters.h>

#include <cmath>
#include <cstdio>

using namespace ns3;

int
main(int argc, char** argv)
{
    if (argv[1][0] == '-')
    {
        return TestRunner::Run(argc, argv);
    }
    ObjectFactory one("ns3::FogPropagationLossModel");
    ObjectFactory wide("ns3::FogSpectrumPropagationLossModel");
    one.Set("Frequency", StringValue(argv[1]), "Gas", BooleanValue(true), "Visibility", DoubleValue(INFINITY));
    for (const std::string& pair : std::vector<std::string>(argv + 4, argv + argc))
    {
        for (ObjectFactory* factory : {&one, &wide})
        {
            factory->Set(pair.substr(0, pair.find('=')), StringValue(pair.substr(pair.find('=') + 1)));
        }
    }
    auto here = CreateObject<ConstantPositionMobilityModel>();
    auto there = CreateObject<ConstantPositionMobilityModel>();
    there->SetPosition(Vector(0, std::atof(argv[2]), std::atof(argv[3])));
    auto signal = Create<SpectrumSignalParameters>();
    const double hz = std::atof(argv[1]);
    signal->psd = Create<SpectrumValue>(Create<SpectrumModel>(Bands{{hz - 1, hz, hz + 1}}));
    *signal->psd = 1;
    const auto received = wide.Create<SpectrumPropagationLossModel>()->CalcRxPowerSpectralDensity(signal, here, there);
    std::printf("%.17g %.17g\n", -one.Create<PropagationLossModel>()->CalcRxPower(0, here, there), -10 * std::log10((*received)[0]));
    return 0;
}
