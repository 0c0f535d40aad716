#ifndef FOG_PROPAGATION_LOSS_MODEL_H
#define FOG_PROPAGATION_LOSS_MODEL_H

#include <fogtab.h>
#include <ns3/propagation-loss-model.h>

#include <memory>
#include <string>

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
    };

    /// Conditions as the C library takes them. It points into them.
    struct Prepared
    {
        FogtabModels models;
        FogtabWeather weather;
        FogtabDroplets droplets;
        std::shared_ptr<FogtabLines> lines;

        /// Null without a water content.
        const FogtabDroplets* Droplets() const
        {
            return droplets.lwc_g_m3 != 0 ? &droplets : nullptr;
        }
    };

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

    double m_dbPerKm{0};
};

} // namespace ns3

#endif
