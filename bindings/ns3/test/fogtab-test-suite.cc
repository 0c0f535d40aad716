#include <ns3/constant-position-mobility-model.h>
#include <ns3/core-module.h>
#include <ns3/fog-spectrum-propagation-loss-model.h>
#include <ns3/friis-spectrum-propagation-loss.h>
#include <ns3/spectrum-signal-parameters.h>
#include <ns3/test.h>

#include <cmath>

using namespace ns3;

namespace
{

// From miepython and ITU-Rpy, for the weather of SetReferenceWeather.
constexpr double FREQUENCY_HZ = 180.54e9;
constexpr double DISTANCE_M = 2340;
constexpr double GAS_DB = 116.190425136;
constexpr double FOG_DB = 24.4334690166;
// From ITU-Rpy.
constexpr double RAIN_FREQUENCY_HZ = 33.36e9;
constexpr double RAIN_MM_H = 0.887;
constexpr double RAIN_DB_PER_KM = 0.2667245;
// From miepython, at 10 degrees Celsius.
constexpr double WATER_FREQUENCY_HZ = 586.66e9;
constexpr double WATER_G_M3 = 1.4864;
constexpr double RADIUS_UM = 1.702;
constexpr double WATER_DB_PER_KM = 38.6466180082;

void
SetReferenceWeather(Ptr<Object> model)
{
    model->SetAttribute("Visibility", DoubleValue(0.05e3));
    model->SetAttribute("Fog", StringValue("advection"));
    model->SetAttribute("Temperature", DoubleValue(28));
    model->SetAttribute("Humidity", DoubleValue(90));
    model->SetAttribute("Pressure", DoubleValue(926));
}

Ptr<MobilityModel>
At(double metres, double heightM = 0)
{
    auto place = CreateObject<ConstantPositionMobilityModel>();
    place->SetPosition(Vector(metres, 0, heightM));
    return place;
}

class OneFrequencyTestCase : public TestCase
{
  public:
    OneFrequencyTestCase()
        : TestCase("Fog alone by default, with gas and rain on request")
    {
    }

  private:
    void DoRun() override
    {
        auto model = CreateObjectWithAttributes<FogPropagationLossModel>("Frequency", DoubleValue(FREQUENCY_HZ));
        const auto lossDb = [&](double metres) { return -model->CalcRxPower(0, At(0), At(metres)); };
        SetReferenceWeather(model);
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(DISTANCE_M), FOG_DB, 1e-3 * FOG_DB, "fog");
        model->SetAttribute("Gas", BooleanValue(true));
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(DISTANCE_M), FOG_DB + GAS_DB, 1e-3 * FOG_DB, "fog and gas");
        // Buck's formula gives these for 90 % at 28 degrees Celsius and 926 hPa. The last one set counts.
        for (const auto& [name, value] : {std::pair{"DewPoint", 26.205}, {"VapourDensity", 24.58}, {"Humidity", 90}})
        {
            model->SetAttribute("VapourDensity", DoubleValue(1));
            model->SetAttribute(name, DoubleValue(value));
            NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(DISTANCE_M), FOG_DB + GAS_DB, 3e-3 * GAS_DB, name);
        }
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("DewPoint", DoubleValue(40)), false, "above the temperature");
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("Frequency", DoubleValue(3e8)), false, "no model");

        model->SetAttribute("Gas", BooleanValue(false));
        model->SetAttribute("Visibility", DoubleValue(INFINITY));
        model->SetAttribute("Frequency", DoubleValue(RAIN_FREQUENCY_HZ));
        model->SetAttribute("Rain", DoubleValue(RAIN_MM_H));
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(1000), RAIN_DB_PER_KM, 1e-5 * RAIN_DB_PER_KM, "rain");

        model->SetAttribute("Rain", DoubleValue(0));
        model->SetAttribute("Temperature", DoubleValue(10));
        model->SetAttribute("Frequency", DoubleValue(WATER_FREQUENCY_HZ));
        model->SetAttribute("EffectiveRadius", DoubleValue(RADIUS_UM));
        model->SetAttribute("WaterContent", DoubleValue(WATER_G_M3));
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("WaterContent", DoubleValue(-1)), false, "negative water");
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(1000), WATER_DB_PER_KM, 1e-3 * WATER_DB_PER_KM, "water content");
    }
};

class SpectrumTestCase : public TestCase
{
  public:
    SpectrumTestCase()
        : TestCase("Each spectrum follows the weather, and a refused value changes nothing")
    {
    }

  private:
    void DoRun() override
    {
        auto model = CreateObject<FogSpectrumPropagationLossModel>();
        const auto wide = Create<SpectrumModel>(std::vector<double>{RAIN_FREQUENCY_HZ, FREQUENCY_HZ});
        const auto high = Create<SpectrumModel>(std::vector<double>{FREQUENCY_HZ, 900e9});
        const auto lossDb = [&](Ptr<SpectrumModel> spectrum, size_t band, double metres) {
            auto signal = Create<SpectrumSignalParameters>();
            signal->psd = Create<SpectrumValue>(spectrum);
            *signal->psd = 2;
            return -10 * std::log10((*model->CalcRxPowerSpectralDensity(signal, At(0), At(metres)))[band] / 2);
        };
        NS_TEST_EXPECT_MSG_EQ(lossDb(wide, 1, 0), 0, "no distance");
        SetReferenceWeather(model);
        for (const char* refused : {"Rain", "Humidity", "Visibility", "Temperature"})
        {
            NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe(refused, DoubleValue(-300)), false, refused);
        }
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("Lines", StringValue("absent.par")), false, "lines");
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(wide, 1, DISTANCE_M), FOG_DB + GAS_DB, 1e-3 * FOG_DB, "a spectrum seen before");
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(high, 0, DISTANCE_M), FOG_DB + GAS_DB, 1e-3 * FOG_DB, "a new spectrum");

        model->SetAttribute("Gas", BooleanValue(false));
        model->SetAttribute("Visibility", DoubleValue(INFINITY));
        model->SetAttribute("Rain", DoubleValue(RAIN_MM_H));
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(wide, 0, 1000), RAIN_DB_PER_KM, 1e-5 * RAIN_DB_PER_KM, "rain");

        model->SetAttribute("PathLoss", PointerValue(CreateObject<FriisSpectrumPropagationLossModel>()));
        const double friisDb = 20 * std::log10(4 * M_PI * 1000 * RAIN_FREQUENCY_HZ / 299792458);
        // ns-3 rounds the speed of light, which is worth 0.006 dB.
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(wide, 0, 1000), friisDb + RAIN_DB_PER_KM, 0.01, "rain and free space");
    }
};

class LayerTestCase : public TestCase
{
  public:
    LayerTestCase()
        : TestCase("With a FogTop, both models count only the fog that is on the way")
    {
    }

  private:
    void DoRun() override
    {
        auto one = CreateObjectWithAttributes<FogPropagationLossModel>("Frequency", DoubleValue(FREQUENCY_HZ));
        auto wide = CreateObject<FogSpectrumPropagationLossModel>();
        auto signal = Create<SpectrumSignalParameters>();
        signal->psd = Create<SpectrumValue>(Create<SpectrumModel>(std::vector<double>{RAIN_FREQUENCY_HZ, FREQUENCY_HZ}));
        *signal->psd = 1;
        const auto set = [&](const char* name, const AttributeValue& value) {
            one->SetAttribute(name, value);
            wide->SetAttribute(name, value);
        };
        // The nodes are DISTANCE_M apart. Droplets aloft are a little colder than the reference's.
        const auto expect = [&](double heightM, double otherM, double db) {
            const auto a = At(0, heightM);
            const auto b = At(std::sqrt(DISTANCE_M * DISTANCE_M - (otherM - heightM) * (otherM - heightM)), otherM);
            const double wideDb = -10 * std::log10((*wide->CalcRxPowerSpectralDensity(signal, a, b))[1]);
            for (double found : {-one->CalcRxPower(0, a, b), wideDb})
            {
                NS_TEST_EXPECT_MSG_EQ_TOL(found, db, 0.01 * db, "from " << heightM << " to " << otherM << " m");
            }
        };
        SetReferenceWeather(one);
        SetReferenceWeather(wide);
        set("Gas", BooleanValue(false));
        expect(0, 1000, FOG_DB);
        set("FogTop", DoubleValue(100));
        expect(0, 1000, FOG_DB / 10);
        expect(1050, 50, FOG_DB / 20);
        expect(0, DISTANCE_M, FOG_DB * 100 / DISTANCE_M);
        expect(200, 900, 0);
        set("FogTop", DoubleValue(50));
        expect(0, 1000, FOG_DB / 20);

        set("Gas", BooleanValue(true));
        expect(10, 10, GAS_DB + FOG_DB);
        expect(45, 65, GAS_DB + FOG_DB / 4);
        expect(60, 60, GAS_DB);
        for (double refused : {-1.0, 19e3})
        {
            NS_TEST_EXPECT_MSG_EQ(one->SetAttributeFailSafe("FogTop", DoubleValue(refused)), false, refused);
            NS_TEST_EXPECT_MSG_EQ(wide->SetAttributeFailSafe("FogTop", DoubleValue(refused)), false, refused);
        }
        expect(45, 65, GAS_DB + FOG_DB / 4);
    }
};

class FogtabTestSuite : public TestSuite
{
  public:
    FogtabTestSuite()
        : TestSuite("fogtab")
    {
        AddTestCase(new OneFrequencyTestCase);
        AddTestCase(new SpectrumTestCase);
        AddTestCase(new LayerTestCase);
    }
} g_fogtabTestSuite;

} // namespace
