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
constexpr double LWC_FREQUENCY_HZ = 586.66e9;
constexpr double LWC_G_M3 = 1.4864;
constexpr double RADIUS_UM = 1.702;
constexpr double LWC_DB_PER_KM = 38.6466180082;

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
    auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(Vector(metres, 0, heightM));
    return mobility;
}

class OneFrequencyTestCase : public TestCase
{
  public:
    OneFrequencyTestCase()
        : TestCase("The single-frequency model includes only fog by default, and gases and rain when set")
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
        // Buck's formula gives these for 90 % at 28 degrees Celsius and 926 hPa. The last one set applies.
        for (const auto& [name, value] : {std::pair{"DewPoint", 26.205}, {"VapourDensity", 24.58}, {"Humidity", 90}})
        {
            model->SetAttribute("VapourDensity", DoubleValue(1));
            model->SetAttribute(name, DoubleValue(value));
            NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(DISTANCE_M), FOG_DB + GAS_DB, 3e-3 * GAS_DB, name);
        }
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("DewPoint", DoubleValue(40)), false, "dew point too high");
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("Frequency", DoubleValue(3e8)), false, "frequency out of range");

        model->SetAttribute("Gas", BooleanValue(false));
        model->SetAttribute("Visibility", DoubleValue(INFINITY));
        model->SetAttribute("Frequency", DoubleValue(RAIN_FREQUENCY_HZ));
        model->SetAttribute("Rain", DoubleValue(RAIN_MM_H));
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(1000), RAIN_DB_PER_KM, 1e-5 * RAIN_DB_PER_KM, "rain");

        model->SetAttribute("Rain", DoubleValue(0));
        model->SetAttribute("Temperature", DoubleValue(10));
        model->SetAttribute("Frequency", DoubleValue(LWC_FREQUENCY_HZ));
        model->SetAttribute("EffectiveRadius", DoubleValue(RADIUS_UM));
        model->SetAttribute("WaterContent", DoubleValue(LWC_G_M3));
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("WaterContent", DoubleValue(-1)), false, "negative LWC");
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(1000), LWC_DB_PER_KM, 1e-3 * LWC_DB_PER_KM, "liquid water content");
    }
};

class ChangingWeatherTestCase : public TestCase
{
  public:
    ChangingWeatherTestCase()
        : TestCase("After many weather changes a link table gives the loss, and follows every attribute")
    {
    }

  private:
    void DoRun() override
    {
        auto model = CreateObjectWithAttributes<FogPropagationLossModel>("Frequency", DoubleValue(FREQUENCY_HZ));
        const auto lossDb = [&] { return -model->CalcRxPower(0, At(0), At(1000)); };
        const auto expectBeforeAndAfterChanges = [&](double dbPerKm, const char* what) {
            const double before = lossDb();
            for (int change = 400; change >= 0; change--)
            {
                model->SetAttribute("Pressure", DoubleValue(926 - 0.1 * change));
            }
            NS_TEST_EXPECT_MSG_EQ_TOL(before, dbPerKm, 1e-3 * dbPerKm, what);
            NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(), dbPerKm, 1e-3 * dbPerKm, what);
            return lossDb() != before;
        };
        SetReferenceWeather(model);
        model->SetAttribute("Gas", BooleanValue(true));
        const bool isInterpolated = expectBeforeAndAfterChanges((FOG_DB + GAS_DB) / 2.34, "fog and gas");
        NS_TEST_EXPECT_MSG_EQ(isInterpolated, true, "the link table is used");
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("Temperature", DoubleValue(60)), false, "too hot for fog");
        NS_TEST_EXPECT_MSG_EQ_TOL(2.34 * lossDb(), FOG_DB + GAS_DB, 1e-3 * GAS_DB, "unchanged by a rejected value");

        model->SetAttribute("Gas", BooleanValue(false));
        model->SetAttribute("Visibility", DoubleValue(INFINITY));
        model->SetAttribute("Frequency", DoubleValue(RAIN_FREQUENCY_HZ));
        model->SetAttribute("Rain", DoubleValue(RAIN_MM_H));
        expectBeforeAndAfterChanges(RAIN_DB_PER_KM, "rain");
        model->SetAttribute("Polarisation", StringValue("horizontal"));
        NS_TEST_EXPECT_MSG_GT(lossDb(), 1.01 * RAIN_DB_PER_KM, "horizontal polarisation");

        model->SetAttribute("Rain", DoubleValue(0));
        model->SetAttribute("Temperature", DoubleValue(10));
        model->SetAttribute("Frequency", DoubleValue(LWC_FREQUENCY_HZ));
        model->SetAttribute("EffectiveRadius", DoubleValue(RADIUS_UM));
        model->SetAttribute("WaterContent", DoubleValue(LWC_G_M3));
        expectBeforeAndAfterChanges(LWC_DB_PER_KM, "liquid water content");

        model->SetAttribute("Frequency", DoubleValue(193e12));
        const double laserDb = lossDb();
        NS_TEST_EXPECT_MSG_EQ(expectBeforeAndAfterChanges(laserDb, "FSO"), false, "no table above 15 THz");
    }
};

class SpectrumTestCase : public TestCase
{
  public:
    SpectrumTestCase()
        : TestCase("Every spectrum follows weather changes, and a rejected value changes nothing")
    {
    }

  private:
    void DoRun() override
    {
        auto model = CreateObject<FogSpectrumPropagationLossModel>();
        const auto wideband = Create<SpectrumModel>(std::vector<double>{RAIN_FREQUENCY_HZ, FREQUENCY_HZ});
        const auto high = Create<SpectrumModel>(std::vector<double>{FREQUENCY_HZ, 900e9});
        const auto lossDb = [&](Ptr<SpectrumModel> spectrum, size_t band, double metres) {
            auto signal = Create<SpectrumSignalParameters>();
            signal->psd = Create<SpectrumValue>(spectrum);
            *signal->psd = 2;
            return -10 * std::log10((*model->CalcRxPowerSpectralDensity(signal, At(0), At(metres)))[band] / 2);
        };
        NS_TEST_EXPECT_MSG_EQ(lossDb(wideband, 1, 0), 0, "zero distance");
        SetReferenceWeather(model);
        for (const char* invalid : {"Rain", "Humidity", "Visibility", "Temperature"})
        {
            NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe(invalid, DoubleValue(-300)), false, invalid);
        }
        NS_TEST_EXPECT_MSG_EQ(model->SetAttributeFailSafe("Lines", StringValue("absent.par")), false, "missing line list");
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(wideband, 1, DISTANCE_M), FOG_DB + GAS_DB, 1e-3 * FOG_DB, "a spectrum seen before");
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(high, 0, DISTANCE_M), FOG_DB + GAS_DB, 1e-3 * FOG_DB, "a new spectrum");

        model->SetAttribute("Gas", BooleanValue(false));
        model->SetAttribute("Visibility", DoubleValue(INFINITY));
        model->SetAttribute("Rain", DoubleValue(RAIN_MM_H));
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(wideband, 0, 1000), RAIN_DB_PER_KM, 1e-5 * RAIN_DB_PER_KM, "rain");

        model->SetAttribute("PathLoss", PointerValue(CreateObject<FriisSpectrumPropagationLossModel>()));
        const double friisDb = 20 * std::log10(4 * M_PI * 1000 * RAIN_FREQUENCY_HZ / 299792458);
        // ns-3 rounds the speed of light, which is worth 0.006 dB.
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(wideband, 0, 1000), friisDb + RAIN_DB_PER_KM, 0.01, "rain and free space");
    }
};

class LayerTestCase : public TestCase
{
  public:
    LayerTestCase()
        : TestCase("With a FogTop, both models apply fog only to the part of the path below it")
    {
    }

  private:
    void DoRun() override
    {
        auto narrowband = CreateObjectWithAttributes<FogPropagationLossModel>("Frequency", DoubleValue(FREQUENCY_HZ));
        auto wideband = CreateObject<FogSpectrumPropagationLossModel>();
        auto signal = Create<SpectrumSignalParameters>();
        signal->psd = Create<SpectrumValue>(Create<SpectrumModel>(std::vector<double>{RAIN_FREQUENCY_HZ, FREQUENCY_HZ}));
        *signal->psd = 1;
        const auto set = [&](const char* name, const AttributeValue& value) {
            narrowband->SetAttribute(name, value);
            wideband->SetAttribute(name, value);
        };
        // The nodes are DISTANCE_M apart. The tolerance allows for slightly colder droplets above ground.
        const auto expect = [&](double heightM, double otherM, double db) {
            const auto a = At(0, heightM);
            const auto b = At(std::sqrt(DISTANCE_M * DISTANCE_M - (otherM - heightM) * (otherM - heightM)), otherM);
            const double widebandDb = -10 * std::log10((*wideband->CalcRxPowerSpectralDensity(signal, a, b))[1]);
            for (double actual : {-narrowband->CalcRxPower(0, a, b), widebandDb})
            {
                NS_TEST_EXPECT_MSG_EQ_TOL(actual, db, 0.01 * db, "from " << heightM << " to " << otherM << " m");
            }
        };
        SetReferenceWeather(narrowband);
        SetReferenceWeather(wideband);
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
        // Gaseous absorption falls by about 5 % for each 100 m of height.
        expect(10, 10, 0.995 * GAS_DB + FOG_DB);
        expect(45, 65, 0.975 * GAS_DB + FOG_DB / 4);
        expect(60, 60, 0.972 * GAS_DB);
        for (double invalid : {-1.0, 19e3})
        {
            NS_TEST_EXPECT_MSG_EQ(narrowband->SetAttributeFailSafe("FogTop", DoubleValue(invalid)), false, invalid);
            NS_TEST_EXPECT_MSG_EQ(wideband->SetAttributeFailSafe("FogTop", DoubleValue(invalid)), false, invalid);
        }
        expect(45, 65, 0.975 * GAS_DB + FOG_DB / 4);
        // Nodes on the ground have no ray, and take the conditions at the ground.
        expect(0, 0, GAS_DB + FOG_DB);
        expect(-5, -5, GAS_DB + FOG_DB);
    }
};

class GeometryTestCase : public TestCase
{
  public:
    GeometryTestCase()
        : TestCase("With a FogTop, the path is a ray between two antennas, and no geometry stops the run")
    {
    }

  private:
    void DoRun() override
    {
        auto model = CreateObjectWithAttributes<FogPropagationLossModel>("Gas", BooleanValue(true), "FogTop", DoubleValue(200));
        const auto lossDb = [&](double metres, double heightM, double otherM) {
            return -model->CalcRxPower(0, At(0, heightM), At(metres, otherM));
        };
        // Two rows of tests/reference/two_antennas.csv.
        model->SetAttribute("Frequency", DoubleValue(20.14e9));
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(3200, 2500, 2517.9), 0.146, 2e-4, "two drones above the fog");
        model->SetAttribute("Frequency", DoubleValue(106.5e9));
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(88e3, 341.4, 711.6), 48.742, 0.05, "a ray that dips");

        model->SetAttribute("Visibility", DoubleValue(100));
        const double horizonM = 2e3 * std::sqrt(2 * 8495 * 0.3);
        const double inSightDb = lossDb(0.999 * horizonM, 300, 300);
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(1.001 * horizonM, 300, 300), inSightDb, 0.01 * inSightDb, "at the horizon");
        NS_TEST_EXPECT_MSG_EQ_TOL(lossDb(2 * horizonM, 300, 300), 2 * inSightDb, 0.02 * inSightDb, "beyond it");

        // Microwaves in air that ducts them.
        model->SetAttribute("Frequency", DoubleValue(3.5e9));
        model->SetAttribute("Temperature", DoubleValue(50));
        for (double metres : {0.0, 1e-9, 1e-3, 50.0, 3e5, 1e8, 1e15})
        {
            for (double heightM : {-10.0, 0.0, 1e-6, 1.5, 200.0, 9e3, 36e6, 1e14})
            {
                for (double otherM : {0.0, 1.5, 200.0, 550e3})
                {
                    const double db = lossDb(metres, heightM, otherM);
                    NS_TEST_EXPECT_MSG_EQ(std::isfinite(db) && db >= 0, true, metres << " " << heightM << " " << otherM);
                }
            }
        }
    }
};

class FogtabTestSuite : public TestSuite
{
  public:
    FogtabTestSuite()
        : TestSuite("fogtab")
    {
        AddTestCase(new OneFrequencyTestCase);
        AddTestCase(new ChangingWeatherTestCase);
        AddTestCase(new SpectrumTestCase);
        AddTestCase(new LayerTestCase);
        AddTestCase(new GeometryTestCase);
    }
} g_fogtabTestSuite;

} // namespace
