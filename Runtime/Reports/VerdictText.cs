using System.Text;
using PiisDsl.Language.Formulas;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

internal static class VerdictText
{
    public static string Write(Verdict verdict)
    {
        var text = new StringBuilder(verdict.Headline);
        if (verdict.Outcome == Outcome.Inconclusive || verdict is { Outcome: Outcome.Holds, Spec.Agents: not null })
            text.Append("\n  ").Append(verdict.Conclusion.Reason);
        if (verdict.Conclusion.Obstruction is { } obstruction)
            text.Append("\n\n").Append(obstruction);
        if (verdict.Counterexample?.Trace is { } trace)
        {
            text.Append("\n\n");
            if (verdict.Spec.Sentence is { } sentence)
                WriteFormula(text, sentence, trace);
            text.Append(TraceText.Write(trace, verdict.Spec.Fair));
        }

        foreach (string note in verdict.Notes)
            text.Append("\n  Note: ").Append(note);
        return text.ToString();
    }

    /// <summary>"i is Robot 1 and j is Robot 2", or null for a sentence without variables.</summary>
    public static string? Bindings(Trace trace)
    {
        var roster = trace.Roster;
        var bindings = trace.Variables.Select(variable => $"{variable.Name} is {roster.NameOf(roster.MemberOf(variable))}").ToList();
        return bindings.Count == 0 ? null : Phrases.List(bindings);
    }

    static void WriteFormula(StringBuilder text, Sentence sentence, Trace trace)
    {
        var failed = trace.FailedPart.GetValueOrDefault();
        int start = 0;

        // Every kind of line end becomes \n, and every character keeps its position.
        string formula = sentence.Text.Replace("\r\n", " \n", StringComparison.Ordinal).ReplaceLineEndings("\n");
        foreach (string line in formula.Split('\n'))
        {
            int indentation = line.Length - line.TrimStart().Length;
            int from = Math.Max(failed.Start - start, indentation);
            int to = Math.Min(failed.End - start, line.TrimEnd().Length);
            text.Append("  ").Append(line.Replace('\t', ' ').TrimEnd()).Append('\n');
            if (from < to)
                text.Append(' ', 2 + from).Append('^', to - from).Append('\n');
            start += line.Length + 1;
        }

        if (Bindings(trace) is { } bindings)
            text.Append("  where ").Append(bindings).Append('\n');
        text.Append('\n');
    }
}
