using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>Gives each <see cref="FairnessConstraint"/> of a member a bit, so that a set of them is one number.</summary>
internal sealed class FairnessBits
{
    readonly Dictionary<JointAction, ulong> served = [];
    readonly ulong[] weak;

    public FairnessBits(TransitionSystem model)
    {
        weak = new ulong[model.Shape.Templates.Count + 1];
        for (int component = 0; component < weak.Length; component++)
        {
            // Leaving out the constraints beyond the last bit only lets more paths pass for fair.
            foreach (var (bit, constraint) in model.ConstraintsOf(component).Take(64).Index())
            {
                weak[component] |= constraint.IsStrong ? 0 : 1UL << bit;
                constraint.Actions.ForEach(action => served[action] = ServedBy(action) | (1UL << bit));
            }
        }
    }

    /// <summary>The constraints of its initiator that a step serves.</summary>
    public ulong ServedBy(JointAction? action) => action is null ? 0 : served.GetValueOrDefault(action);

    public ulong WeakOf(int component) => weak[component];
}
