// Fog thickens over a 500 m link at 300 GHz. Each output line gives the time in s, the visibility in m
// and the received power in dBm.
#include "fog-propagation-loss-model.h"

#include <ns3/constant-position-mobility-model.h>
#include <ns3/core-module.h>

#include <cstdio>

using namespace ns3;

int
main(int argc, char** argv)
{
    CommandLine().Parse(argc, argv);
    auto friis = CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", DoubleValue(300e9));
    auto fog = CreateObjectWithAttributes<FogPropagationLossModel>("Frequency", DoubleValue(300e9));
    friis->SetNext(fog);

    auto sender = CreateObject<ConstantPositionMobilityModel>();
    auto receiver = CreateObject<ConstantPositionMobilityModel>();
    receiver->SetPosition(Vector(500, 0, 0));

    int minute = 0;
    for (double visibilityM : {5000.0, 1000.0, 300.0, 100.0, 50.0})
    {
        Simulator::Schedule(Minutes(minute++), [=] {
            fog->SetAttribute("Visibility", DoubleValue(visibilityM));
            const double dbm = friis->CalcRxPower(20, sender, receiver);
            std::printf("%.0f %.0f %.3f\n", Simulator::Now().GetSeconds(), visibilityM, dbm);
        });
    }
    Simulator::Run();
    Simulator::Destroy();
    return 0;
}
