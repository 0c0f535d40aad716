#ifndef FOG_PROPAGATION_LOSS_MODEL_H
#define FOG_PROPAGATION_LOSS_MODEL_H

#include <fogtab.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/vector.h>

#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace ns3
{

/**
 * \brief The weather attributes that FogPropagationLossModel and FogSpectrumPropagationLossModel share.
 *
 * An ns-3 loss calculation cannot return an error, so each attribute is validated when it is set. An
 * invalid value prints the cause to std::cerr and leaves the model unchanged. SetAttribute then
 * aborts, and SetAttributeFailSafe returns false. Attributes may change during a simulation.
 *
 * The protected members are implementation details of the two models.
 */
class FogWeatherAttributes
{
  public:
    virtual ~FogWeatherAttributes() = default;

  protected:
    /// The attribute values. AddWeather and AddFrequency document each one.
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

    /// Conditions converted for the C library. Its strings point into the Conditions, which must outlive it.
    struct Prepared
    {
        FogtabModels models;
        FogtabWeather weather;
        FogtabDroplets droplets;
        std::shared_ptr<FogtabLines> lines;
        /// The fog top height in km, or 0 if the weather is the same at every height.
        double fogTopKm;

        /// Returns the measured droplets, or null if no liquid water content is set.
        const FogtabDroplets* Droplets() const
        {
            return droplets.lwc_g_m3 != 0 ? &droplets : nullptr;
        }

        /// Returns a copy with the same atmospheric conditions and rain, but no fog.
        Prepared WithoutFog() const;
    };

    /// A FogtabBand with its storage, for horizontal paths. It points into itself, so it cannot be copied.
    class Band
    {
      public:
        explicit Band(std::vector<double> frequenciesGhz);
        Band(const Band&) = delete;
        Band& operator=(const Band&) = delete;

        /// Calculates the specific attenuation at every frequency.
        FogtabStatus Prepare(const Prepared& inputs);

        const std::vector<double> frequenciesGhz;
        FogtabBand band{};

      private:
        std::vector<FogtabTone> m_tones;
    };

    /// The path between two nodes, whose z is their height above the ground. A node below ground counts as on it.
    struct Way
    {
        Way(const Vector& a, const Vector& b);

        /// Returns whether the path rises by at least 1 degree and 10 cm. Only derived classes use it.
        bool Climbs() const;
        /// Returns the fraction of the straight line, from 0 to 1, that is below a height in km.
        double PartBelow(double topKm) const;
        /// Writes the attenuation by gases, fog and rain along the ray to db. Beyond the horizon it uses
        /// a ray that grazes the ground. If it fails, the caller must use the conditions at the ground.
        FogtabStatus Trace(const Prepared& inputs, double frequencyGhz, double& db) const;

        double lengthKm; ///< The distance between the nodes.
        double lowKm;    ///< The height of the lower node.
        double highKm;   ///< The height of the upper node.
    };

    /// Returns true if no fog top is set, or if a vertical path through the fog layer can be calculated.
    static bool SuitsLayer(const Prepared& inputs, double frequencyGhz);

    /// Registers every attribute except Frequency, with these defaults for Visibility and Gas.
    static TypeId AddWeather(TypeId id, double visibilityM, bool hasGas);
    /// Registers the attribute Frequency.
    static TypeId AddFrequency(TypeId id);

    /// Updates the model for new conditions. If they are invalid, returns false and changes nothing.
    virtual bool Adopt(const Conditions& conditions, const Prepared& inputs) = 0;

    /// Validates the initial attribute values together, and aborts if they are invalid. During
    /// construction ns-3 sets them one at a time and ignores a setter that fails.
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
    /// If field sets Humidity, DewPoint or VapourDensity, resets the other two to their defaults.
    static void KeepOneHumidityInput(Conditions& conditions, double Conditions::*field);

    /// Fills inputs from conditions. Returns false for an invalid file or an unknown fog type.
    bool ConvertConditions(const Conditions& conditions, Prepared& inputs) const;
    /// Validates and stores new conditions. If it returns false, fogtab_last_error gives the cause.
    bool TrySetConditions(const Conditions& conditions);

    bool m_isConstructed{false};
};

/**
 * \brief Fog and rain attenuation at one carrier frequency, with optional gaseous absorption.
 *
 * The model does not include free-space path loss, so chain it after a path loss model:
 *
 * \code
 * auto friis = CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", DoubleValue(300e9));
 * auto fog = CreateObjectWithAttributes<FogPropagationLossModel>("Frequency", DoubleValue(300e9));
 * fog->SetAttribute("Visibility", DoubleValue(100)); // metres
 * friis->SetNext(fog);
 * \endcode
 *
 * The defaults are 300 GHz, advection fog with 10 km visibility, no rain and no gaseous absorption.
 * Set the attribute Gas to include gaseous absorption.
 *
 * The weather is uniform along the straight line between the two nodes, unless FogTop is set. With a
 * FogTop, the path is the refracted ray between two antennas at the heights of the nodes. Where there
 * is no such ray, as beyond the horizon, the model uses a fallback and logs it. See docs/ns3.md.
 */
class FogPropagationLossModel : public PropagationLossModel, public FogWeatherAttributes
{
  public:
    /**
     * \brief Get the type ID.
     * \return the object TypeId
     */
    static TypeId GetTypeId();

  private:
    bool Adopt(const Conditions& conditions, const Prepared& inputs) override;

    void NotifyConstructionCompleted() override;
    double DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    /// Adds the specific attenuation of `inputs` to dbPerKm and returns true, if the weather has changed
    /// often enough to repay a link table and that table can give the value.
    bool AddFromLinkTable(const Conditions& conditions, const Prepared& inputs, double& dbPerKm);

    /// What a link table depends on: Frequency, Gas, RainModel, Polarisation and the line list.
    std::tuple<double, bool, std::string, std::string, std::shared_ptr<FogtabLines>> m_linkTableKey;
    /// The number of weather changes since m_linkTableKey changed.
    uint64_t m_weatherChanges{0};
    std::unique_ptr<FogtabLinkTable> m_linkTable;

    /// The specific attenuation that was read from the fog table or the link table.
    double m_dbPerKm{0};
    /// All attenuation inside the fog that m_dbPerKm does not include, or null if there is none.
    std::unique_ptr<Band> m_inFog;
    /// The attenuation above the fog top, or null if no fog top is set.
    std::unique_ptr<Band> m_aboveFog;
};

} // namespace ns3

#endif
