using System.Text;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>Says where in the source the steps of async methods start, which lines a step runs, and where agents wait.</summary>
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

    /// <summary>"Worker.cs:16 (flag.Taken = false), 18..20".</summary>
    public static string List(List<ExecutedLine> lines)
    {
        var text = new StringBuilder();
        for (int first = 0, last; first < lines.Count; first = last + 1)
        {
            for (last = first; last + 1 < lines.Count && Continues(lines[last], lines[last + 1], lines[first]);)
                last++;
            var (start, values) = lines[first];
            int end = lines[last].Statement.Line;
            text.Append(first > 0 ? ", " : "")
                .Append(lines[first].LeftOut > 0 ? $"{Phrases.Number(lines[first].LeftOut)} more, " : "")
                .Append(first > 0 && start.File == lines[first - 1].Statement.File ? "" : Prefix(start.File))
                .Append(start.Line)
                .Append(end > start.Line ? FormattableString.Invariant($"..{end}") : "")
                .Append(values.Count > 0 ? $" ({string.Join(", ", values)})" : "");
        }

        return text.ToString();
    }

    /// <summary>Whether a statement can join a range of lines. One with values stands alone, but for the rest of its line.</summary>
    static bool Continues(ExecutedLine line, ExecutedLine next, ExecutedLine first) =>
        next is { LeftOut: 0, Values.Count: 0 } && next.Statement.File == line.Statement.File
        && (next.Statement.Line == line.Statement.Line || (next.Statement.Line == line.Statement.Line + 1 && first.Values.Count == 0));

    public static string Prefix(string file) => file.Length > 0 ? $"{file}:" : "line ";

    static string Describe(MethodPlace place, string action)
    {
        string method = place.Method.EndsWith($".{action}", StringComparison.Ordinal) ? "" : $" in {place.Method}";
        return FormattableString.Invariant($"{method} at {Prefix(place.File)}{place.Line}");
    }
}
