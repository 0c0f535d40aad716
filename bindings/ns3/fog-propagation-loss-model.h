#ifndef FOG_PROPAGATION_LOSS_MODEL_H
#define FOG_PROPAGATION_LOSS_MODEL_H

#include <fogtab.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/vector.h>

#include <memory>
#include <string>
#include <vector>

namespace ns3
{

/**
 * The attributes of weather that fogtab's loss models share.
 *
 * A loss call cannot fail, so a value that would leave the models' range is refused when it is set.
 */
class FogWeatherAttributes
{
  public:
    virtual ~FogWeatherAttributes() = default;

  protected:
    struct Conditions
    {
        double frequencyHz;
        double visibilityM;
        std::string fog;
        double waterGM3;
        double effectiveRadiusUm;
        double temperatureC;
        bool hasGas;
        double humidityPercent;
        double pressureHpa;
        double rainMmH;
        std::string rainModel;
        std::string polarisation;
        std::string linesPath;
        std::string continuumPath;
        double fogTopM;
        double dewPointC;
        double vapourGM3;
    };

    /// Conditions as the C library takes them. It points into them.
    struct Prepared
    {
        FogtabModels models;
        FogtabWeather weather;
        FogtabDroplets droplets;
        std::shared_ptr<FogtabLines> lines;
        /// 0 where the fog is everywhere.
        double fogTopKm;

        /// Null without a water content.
        const FogtabDroplets* Droplets() const
        {
            return droplets.lwc_g_m3 != 0 ? &droplets : nullptr;
        }

        Prepared WithoutFog() const;
    };

    /// Frequencies on a level path. It points into itself, so it is never copied.
    class Band
    {
      public:
        explicit Band(std::vector<double> frequenciesGhz);
        Band(const Band&) = delete;
        Band& operator=(const Band&) = delete;

        FogtabStatus Prepare(const Prepared& prepared);

        const std::vector<double> frequenciesGhz;
        FogtabBand band{};

      private:
        std::vector<FogtabTone> m_tones;
    };

    /// The straight line between two nodes, over the ground at z = 0.
    struct Way
    {
        Way(const Vector& a, const Vector& b);

        /// Whether it is steep enough for a slant path.
        bool Climbs() const;
        double PartBelow(double topKm) const;
        /// The loss to gas, fog and rain, if it climbs.
        FogtabStatus Trace(const Prepared& prepared, double frequencyGhz, double& db) const;

        double lengthKm;
        double lowKm;
        double highKm;
    };

    /// Whether the weather can lie in a layer, if it is to.
    static bool SuitsLayer(const Prepared& prepared, double frequencyGhz);

    /// Adds all but Frequency.
    static TypeId AddWeather(TypeId id, double visibilityM, bool hasGas);
    static TypeId AddFrequency(TypeId id);

    /// Takes the conditions if the models cover them, and changes nothing if they do not.
    virtual bool Adopt(const Conditions& conditions, const Prepared& prepared) = 0;

    /// Judges the first values together, since ns-3 sets them one by one and ignores a refusal.
    void FinishConstruction();

    Conditions m_conditions{};
    Prepared m_prepared{};

  private:
    template <typename T, T Conditions::*field>
    static Ptr<const AttributeAccessor> Accessor();
    template <typename T, T Conditions::*field>
    bool Set(T value);
    template <typename T, T Conditions::*field>
    T Get() const;
    /// Makes one of the three ways to give the humidity the only one.
    static void KeepHumidity(Conditions& conditions, double Conditions::*field);

    bool Prepare(const Conditions& conditions, Prepared& prepared) const;
    bool Propose(const Conditions& conditions);

    bool m_isConstructed{false};
};

/**
 * The loss to fog and rain at one frequency, along the straight line between two nodes, and to gas
 * if Gas is set. Chain it after a model of free-space loss with SetNext.
 */
class FogPropagationLossModel : public PropagationLossModel, public FogWeatherAttributes
{
  public:
    static TypeId GetTypeId();

  private:
    bool Adopt(const Conditions& conditions, const Prepared& prepared) override;

    void NotifyConstructionCompleted() override;
    double DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    /// The fog, where it comes straight from its table.
    double m_dropletsDbPerKm{0};
    /// All else, and with a FogTop the same above it. Null where there is nothing.
    std::unique_ptr<Band> m_inFog;
    std::unique_ptr<Band> m_aboveFog;
};

} // namespace ns3

#endif
