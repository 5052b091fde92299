using PiisDsl.Language.Models;

namespace PiisDsl.Exports;

/// <summary>The state machine of one template or environment, ready to be drawn.</summary>
/// <param name="Remark">What the picture covers, if that is not everything.</param>
/// <param name="States">The lines of each state's label.</param>
internal sealed record Drawing(
    ComponentShape Shape, string? Remark, IReadOnlyList<IEnumerable<string>> States, ICollection<int> Initial, IEnumerable<Arrow> Arrows)
{
    const int MaxAlternatives = 3;

    public static string Abridge(IEnumerable<string> alternatives, string separator) =>
        string.Join(separator, alternatives.Take(MaxAlternatives + 1).Select((item, index) => index < MaxAlternatives ? item : "…"));

    public static string Label(Routine routine, IEnumerable<string> calls) =>
        Abridge(calls, ", ") + (routine.IsHandler ? $" on {routine.TargetAction}" : "");
}

/// <param name="To">Negative for a fault.</param>
/// <param name="Kind">Null where another member's action makes the change.</param>
/// <param name="Label">It is put off until the picture is known to be small enough.</param>
internal sealed record Arrow(int From, int To, RoutineKind? Kind, Func<string> Label);
