// Fog beside 3GPP's fading and beamforming, over 200 m at 94 GHz. Each line is a way to add the fog,
// and the gain in dB with the beams aligned and turned away.
#include <ns3/channel-condition-model.h>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/core-module.h>
#include <ns3/fog-spectrum-propagation-loss-model.h>
#include <ns3/multi-model-spectrum-channel.h>
#include <ns3/net-device.h>
#include <ns3/node.h>
#include <ns3/spectrum-phy.h>
#include <ns3/spectrum-signal-parameters.h>
#include <ns3/three-gpp-channel-model.h>
#include <ns3/three-gpp-propagation-loss-model.h>
#include <ns3/three-gpp-spectrum-propagation-loss-model.h>
#include <ns3/uniform-planar-array.h>

#include <cmath>
#include <cstdio>

using namespace ns3;

namespace
{

constexpr double CARRIER_HZ = 94e9;

/// A node with an array, which notes the power that it receives.
class Radio : public SpectrumPhy
{
  public:
    Radio(Ptr<SpectrumModel> spectrum, Vector position, double beamRad)
        : m_spectrum(spectrum)
    {
        m_place->SetPosition(position);
        CreateObject<Node>()->AggregateObject(m_place);
        m_array->SetAttribute("NumRows", UintegerValue(8));
        m_array->SetAttribute("NumColumns", UintegerValue(8));
        m_array->SetBeamformingVector(m_array->GetBeamformingVector(Angles(beamRad, M_PI / 2)));
    }

    void SetDevice(Ptr<NetDevice>) override {}
    void SetMobility(Ptr<MobilityModel>) override {}
    void SetChannel(Ptr<SpectrumChannel>) override {}
    Ptr<NetDevice> GetDevice() const override { return nullptr; }
    Ptr<MobilityModel> GetMobility() const override { return m_place; }
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override { return m_spectrum; }
    Ptr<Object> GetAntenna() const override { return m_array; }
    void StartRx(Ptr<SpectrumSignalParameters> signal) override { receivedDb = 10 * std::log10((*signal->psd)[0]); }

    double receivedDb{NAN};

  private:
    Ptr<SpectrumModel> m_spectrum;
    Ptr<MobilityModel> m_place{CreateObject<ConstantPositionMobilityModel>()};
    Ptr<PhasedArrayModel> m_array{CreateObject<UniformPlanarArray>()};
};

double
GainDb(const std::string& way, double beamRad)
{
    auto condition = CreateObject<AlwaysLosChannelConditionModel>();
    auto pathLoss = CreateObject<ThreeGppUmiStreetCanyonPropagationLossModel>();
    pathLoss->SetAttribute("Frequency", DoubleValue(CARRIER_HZ));
    pathLoss->SetAttribute("ShadowingEnabled", BooleanValue(false));
    pathLoss->SetChannelConditionModel(condition);
    auto fading = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    fading->SetChannelModelAttribute("Frequency", DoubleValue(CARRIER_HZ));
    fading->SetChannelModelAttribute("Scenario", StringValue("UMi-StreetCanyon"));
    fading->SetChannelModelAttribute("ChannelConditionModel", PointerValue(condition));
    // The same fading for every way.
    DynamicCast<ThreeGppChannelModel>(fading->GetChannelModel())->AssignStreams(1);
    auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(pathLoss);
    channel->AddPhasedArraySpectrumPropagationLossModel(fading);

    if (way == "chained")
    {
        auto air = CreateObject<FogPropagationLossModel>();
        air->SetAttribute("Frequency", DoubleValue(CARRIER_HZ));
        air->SetAttribute("Gas", BooleanValue(true));
        air->SetAttribute("Visibility", DoubleValue(30));
        pathLoss->SetNext(air);
    }
    else if (way == "spectrum")
    {
        // Wrong: the channel then skips its fading and beamforming.
        auto air = CreateObject<FogSpectrumPropagationLossModel>();
        air->SetAttribute("Visibility", DoubleValue(30));
        channel->AddSpectrumPropagationLossModel(air);
    }

    auto spectrum = Create<SpectrumModel>(Bands{{CARRIER_HZ - 1e6, CARRIER_HZ, CARRIER_HZ + 1e6}});
    auto sender = CreateObject<Radio>(spectrum, Vector(0, 0, 10), beamRad);
    auto receiver = CreateObject<Radio>(spectrum, Vector(200, 0, 1.5), M_PI);
    channel->AddRx(receiver);
    auto signal = Create<SpectrumSignalParameters>();
    signal->psd = Create<SpectrumValue>(spectrum);
    *signal->psd = 1;
    signal->txPhy = sender;
    signal->duration = MilliSeconds(1);
    channel->StartTx(signal);
    Simulator::Run();
    Simulator::Destroy();
    return receiver->receivedDb;
}

} // namespace

int
main(int argc, char** argv)
{
    CommandLine().Parse(argc, argv);
    for (const char* way : {"none", "chained", "spectrum"})
    {
        std::printf("%s %.3f %.3f\n", way, GainDb(way, 0), GainDb(way, 1));
    }
    return 0;
}
