using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>Says where in the source the steps of async methods start, and where agents wait.</summary>
internal static class SourceText
{
    /// <summary>Null for an action of one step.</summary>
    public static MethodPlace? PlaceOf(Move move, Roster roster) =>
        move is { Initiator: { } member, Action: { } action } ? roster.ShapeOf(member).Routines[action.Routine].Place : null;

    /// <summary>" at Reader.cs:12", or " in Cell.Lock at Cell.cs:7" in a helper; nothing for an action of one step.</summary>
    public static string Whereabouts(Move move, Roster roster) =>
        PlaceOf(move, roster) is { } place ? Describe(place, move.Action!.Name) : "";

    /// <summary>If nothing more happens at the end of a run, a sentence for each place at which members are left in a method.</summary>
    public static IEnumerable<string> Waiting(Trace trace)
    {
        bool isStuck = trace.Stops || trace.Findings.Any(finding =>
            finding.After == trace.Moves.Count && finding.Part is null or Deadlock { NegatesText: true });
        var (roster, state) = (trace.Roster, trace.StateAfter(trace.Moves.Count));
        return from member in Enumerable.Range(0, isStuck ? roster.Count : 0)
               from routine in roster.ShapeOf(member).Routines
               where routine.Place is { Number: > 0 } place && roster.ValuesOf(member, state[member])[place.Field] == place.Number
               group member by routine into waiting
               let verb = waiting.Count() == 1 ? "waits" : "wait"
               let place = waiting.Key.Place!
               select $"{roster.NameOf([.. waiting])} {verb}{Describe(place, waiting.Key.Name)}: `{place.Source.Split('\n')[0].Trim()}`";
    }

    static string Describe(MethodPlace place, string action)
    {
        string method = place.Method.EndsWith($".{action}", StringComparison.Ordinal) ? "" : $" in {place.Method}";
        return FormattableString.Invariant($"{method} at {(place.File.Length > 0 ? $"{place.File}:" : "line ")}{place.Line}");
    }
}
