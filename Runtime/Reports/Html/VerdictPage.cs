using PiisDsl.Traces;

namespace PiisDsl.Reports.Html;

/// <summary>A verdict as one self-contained page: the claim, the formula, the reason, then each run of the counterexample.</summary>
internal sealed class VerdictPage(Verdict verdict)
{
    readonly Markup page = new();

    public string Write()
    {
        page.Add($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{verdict.Spec} {verdict.Conclusion.Claim}</title>

            """);
        page.Add($"<style>\n{Markup.Resource("page.css")}</style>\n</head>\n<body>\n<main>\n");
        WriteSummary();
        if (verdict.Counterexample?.Trace is { } trace)
        {
            page.Add($"""
                <nav aria-label="Step through the run" hidden>
                <button id="back" aria-label="Previous step">←</button><button id="forward" aria-label="Next step">→</button>
                <output id="position" aria-live="polite"></output>
                <button id="jump">Violation</button>
                <span class="quiet"><kbd>←</kbd> <kbd>→</kbd> step, <kbd>Home</kbd> <kbd>End</kbd> <kbd>V</kbd> jump</span>
                </nav>
                <h2>Counterexample <a href="#violation">Jump to the violation</a></h2>

                """);
            WriteRun(trace, ViolatingStep(trace));
        }

        page.Add($"</main>\n<script>\n{Markup.Resource("page.js")}</script>\n</body>\n</html>\n");
        return page.ToString();
    }

    void WriteSummary()
    {
        string formula = verdict.Spec.Formula;
        var trace = verdict.Counterexample?.Trace;
        page.Add($"""
            <header class="{verdict.Outcome.ToString().ToLowerInvariant()}">
            <h1>{verdict.Spec} <span class="claim">{verdict.Conclusion.Claim}</span></h1>

            """);
        if (trace?.FailedPart is { } failed)
            page.Add($"<pre class=\"formula\">{formula[..failed.Start]}<mark>{failed.Of(formula)}</mark>{formula[failed.End..]}</pre>\n");
        else
            page.Add($"<pre class=\"formula\">{formula}</pre>\n");

        string? bindings = trace is null ? null : VerdictText.Bindings(trace);
        page.Add($"<p class=\"reason\">{verdict.Conclusion.Reason}{(bindings is null ? "" : $" Here {bindings}.")}</p>\n");
        if (verdict.Conclusion.Obstruction is { } obstruction)
            page.Add($"<pre class=\"formula\">{obstruction}</pre>\n");
        page.Add($"<p class=\"quiet\">{(verdict.Spec.Fair ? "fair runs only, " : "")}{verdict.Figures}</p>\n");
        foreach (string note in verdict.Notes)
            page.Add($"<p class=\"note\">{Markup.Prose(note)}</p>\n");
        page.Add($"</header>\n");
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
