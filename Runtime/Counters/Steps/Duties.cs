using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>The fairness units of one member, as bits: its non-optional async actions together, and each strong action.</summary>
internal sealed class Duties
{
    public const ulong Weak = 1;

    readonly Dictionary<JointAction, ulong> duties = [];

    public Duties(LinkedModel model)
    {
        // When the bits run out, the remaining strong actions count as weak, which only lets more paths pass for fair.
        ulong strong = Weak;
        foreach (var action in model.Actions)
            duties[action] = action.IsSync || action.IsOptional ? 0 : Weak | (action.IsStrong ? strong <<= 1 : 0);
    }

    public ulong Of(JointAction? action) => action is null ? 0 : duties[action];
}
