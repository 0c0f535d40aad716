#ifndef FOG_PROPAGATION_LOSS_MODEL_H
#define FOG_PROPAGATION_LOSS_MODEL_H

#include <fogtab.h>
#include <ns3/propagation-loss-model.h>

#include <string>

namespace ns3
{

/**
 * The loss to fog droplets along the straight line between two nodes. Chain it after a model of
 * free-space loss with SetNext. It adds no loss for gas.
 *
 * A loss call cannot fail, so an attribute that would leave the tables is refused when it is set.
 */
class FogPropagationLossModel : public PropagationLossModel
{
  public:
    static TypeId GetTypeId();

  private:
    struct Conditions
    {
        double frequencyHz;
        double visibilityM;
        std::string fog;
        double temperatureC;
    };

    template <typename T, T Conditions::*field>
    bool Set(T value);
    template <typename T, T Conditions::*field>
    T Get() const;

    /// Takes the conditions if the tables cover them, and changes nothing if they do not.
    bool Adopt(const Conditions& conditions);

    void NotifyConstructionCompleted() override;
    double DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    Conditions m_conditions{};
    double m_dbPerKm{0};
    bool m_isConstructed{false};
};

} // namespace ns3

#endif
