// Fog and then rain arrive on a 500 m link. Each output line gives the time in s and the total path
// loss in dB at 260, 290 and 320 GHz.
#include <ns3/constant-position-mobility-model.h>
#include <ns3/core-module.h>
#include <ns3/fog-spectrum-propagation-loss-model.h>
#include <ns3/friis-spectrum-propagation-loss.h>
#include <ns3/spectrum-signal-parameters.h>

#include <cmath>
#include <cstdio>

using namespace ns3;

int
main(int argc, char** argv)
{
    CommandLine().Parse(argc, argv);
    auto weatherLoss = CreateObject<FogSpectrumPropagationLossModel>();
    weatherLoss->SetAttribute("PathLoss", PointerValue(CreateObject<FriisSpectrumPropagationLossModel>()));

    auto sender = CreateObject<ConstantPositionMobilityModel>();
    auto receiver = CreateObject<ConstantPositionMobilityModel>();
    receiver->SetPosition(Vector(500, 0, 0));
    auto signal = Create<SpectrumSignalParameters>();
    signal->psd = Create<SpectrumValue>(Create<SpectrumModel>(std::vector<double>{260e9, 290e9, 320e9}));
    *signal->psd = 1;

    Simulator::Schedule(Seconds(30), [=] { weatherLoss->SetAttribute("Visibility", DoubleValue(100)); });
    Simulator::Schedule(Seconds(90), [=] { weatherLoss->SetAttribute("Rain", DoubleValue(25)); });
    for (int minute : {0, 1, 2})
    {
        Simulator::Schedule(Minutes(minute), [=] {
            const SpectrumValue db = -10 * Log10(*weatherLoss->CalcRxPowerSpectralDensity(signal, sender, receiver));
            std::printf("%.0f %.2f %.2f %.2f\n", Simulator::Now().GetSeconds(), db[0], db[1], db[2]);
        });
    }
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
