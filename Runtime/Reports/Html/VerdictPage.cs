using PiisDsl.Traces;

namespace PiisDsl.Reports.Html;

/// <summary>A verdict as one self-contained page: the claim, the formula, the reason, then each run of the counterexample.</summary>
internal sealed class VerdictPage(Verdict verdict)
{
    readonly Markup page = new();

    public string Write() => PageFrame.Write(page, $"{verdict.Spec} {verdict.Conclusion.Claim}", () =>
    {
        WriteSummary();
        if (verdict.Counterexample?.Trace is not { } trace)
            return;
        PageFrame.WriteNavigation(page, "Counterexample");
        WriteRun(trace, ViolatingStep(trace));
    });

    void WriteSummary()
    {
        string formula = verdict.Spec.Formula;
        var trace = verdict.Counterexample?.Trace;
        PageFrame.BeginHeader(page, verdict.Outcome, verdict.Spec.ToString(), verdict.Conclusion.Claim);
        if (trace?.FailedPart is { } failed)
            page.Add($"<pre class=\"formula\">{formula[..failed.Start]}<mark>{failed.Of(formula)}</mark>{formula[failed.End..]}</pre>\n");
        else
            page.Add($"<pre class=\"formula\">{formula}</pre>\n");

        string? bindings = trace is null ? null : VerdictText.Bindings(trace);
        page.Add($"<p class=\"reason\">{verdict.Conclusion.Reason}{(bindings is null ? "" : $" Here {bindings}.")}</p>\n");
        if (verdict.Conclusion.Obstruction is { } obstruction)
            page.Add($"<pre class=\"formula\">{obstruction}</pre>\n");
        PageFrame.EndHeader(page, (verdict.Spec.Fair ? "fair runs only, " : "") + verdict.Figures, verdict.Notes);
    }

    /// <summary>Findings follow the run, so the last one completes the violation.</summary>
    static int ViolatingStep(Trace trace) => trace.ShownFindings.LastOrDefault()?.After ?? trace.Moves.Count;

    void WriteRun(Trace trace, int? violation)
    {
        new Lanes(page, trace, verdict.Spec.Fair, violation).Write();
        foreach (var finding in trace.ShownFindings)
        {
            if (finding.Evidence is not { } evidence)
                continue;
            string part = Phrases.OneLine(finding.Part!.Range.Of(verdict.Spec.Formula));
            string moment = finding.After == 0 ? "at the start" : $"after step {finding.After}";
            string truth = finding.Part.NegatesText ? "true" : "false";
            page.Add($"<section class=\"branch\">\n<h2>Why <code>{part}</code> is {truth} {moment}</h2>\n");
            if (finding.Observer is { } observer)
            {
                WriteWorlds(trace.Roster, observer, trace.StateAfter(finding.After), evidence.StateAfter(evidence.Moves.Count));
                page.Add($"<h3>How the other world is reached</h3>\n");
            }

            WriteRun(evidence, violation: null);
            page.Add($"</section>\n");
        }
    }

    void WriteWorlds(Roster roster, int observer, int[] actual, int[] other)
    {
        page.Add($"<p>All that {roster.NameOf(observer)} sees is the same in both of these worlds.</p>\n");
        page.Add($"<div class=\"worlds\">\n");
        WriteWorld("This world", actual, other);
        WriteWorld("The other world", other, actual);
        page.Add($"</div>\n");

        void WriteWorld(string title, int[] state, int[] contrast)
        {
            page.Add($"<div class=\"world\"><h3>{title}</h3><div class=\"members\">\n");
            for (int member = 0; member < roster.Count; member++)
                Lanes.WriteMember(page, roster, member, state[member], contrast[member], member == observer ? "member observer" : "member");
            page.Add($"</div></div>\n");
        }
    }
}
