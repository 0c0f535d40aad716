// Combines fog with 3GPP fading and beamforming on a 200 m link at 94 GHz. Each output line gives the
// method of adding the fog, then the channel gain in dB with the beams aligned and misaligned.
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

/// A minimal PHY with an 8 x 8 phased array, which records its received power.
class Radio : public SpectrumPhy
{
  public:
    Radio(Ptr<SpectrumModel> spectrum, Vector position, double beamRad)
        : m_spectrum(spectrum)
    {
        m_mobility->SetPosition(position);
        CreateObject<Node>()->AggregateObject(m_mobility);
        m_array->SetAttribute("NumRows", UintegerValue(8));
        m_array->SetAttribute("NumColumns", UintegerValue(8));
        m_array->SetBeamformingVector(m_array->GetBeamformingVector(Angles(beamRad, M_PI / 2)));
    }

    void SetDevice(Ptr<NetDevice>) override {}
    void SetMobility(Ptr<MobilityModel>) override {}
    void SetChannel(Ptr<SpectrumChannel>) override {}
    Ptr<NetDevice> GetDevice() const override { return nullptr; }
    Ptr<MobilityModel> GetMobility() const override { return m_mobility; }
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override { return m_spectrum; }
    Ptr<Object> GetAntenna() const override { return m_array; }
    void StartRx(Ptr<SpectrumSignalParameters> signal) override { receivedDb = 10 * std::log10((*signal->psd)[0]); }

    double receivedDb{NAN};

  private:
    Ptr<SpectrumModel> m_spectrum;
    Ptr<MobilityModel> m_mobility{CreateObject<ConstantPositionMobilityModel>()};
    Ptr<PhasedArrayModel> m_array{CreateObject<UniformPlanarArray>()};
};

double
GainDb(const std::string& method, double beamRad)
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
    // Fix the random stream, so that every method sees the same fading.
    DynamicCast<ThreeGppChannelModel>(fading->GetChannelModel())->AssignStreams(1);
    auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(pathLoss);
    channel->AddPhasedArraySpectrumPropagationLossModel(fading);

    if (method == "chained")
    {
        auto weatherLoss = CreateObject<FogPropagationLossModel>();
        weatherLoss->SetAttribute("Frequency", DoubleValue(CARRIER_HZ));
        weatherLoss->SetAttribute("Gas", BooleanValue(true));
        weatherLoss->SetAttribute("Visibility", DoubleValue(30));
        pathLoss->SetNext(weatherLoss);
    }
    else if (method == "spectrum")
    {
        // Do not do this: a channel with a spectrum model skips its fading and beamforming.
        auto weatherLoss = CreateObject<FogSpectrumPropagationLossModel>();
        weatherLoss->SetAttribute("Visibility", DoubleValue(30));
        channel->AddSpectrumPropagationLossModel(weatherLoss);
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
    for (const char* method : {"none", "chained", "spectrum"})
    {
        std::printf("%s %.3f %.3f\n", method, GainDb(method, 0), GainDb(method, 1));
    }
    return 0;
}
