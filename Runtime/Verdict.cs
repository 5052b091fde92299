using PiisDsl.Proofs;
using PiisDsl.Reports;

namespace PiisDsl;

/// <summary>The result of verifying a spec.</summary>
public sealed class Verdict
{
    internal Verdict(Specification spec, Conclusion conclusion, TimeSpan elapsed, Refuted? violation, List<string> notes)
    {
        (Spec, Conclusion, Elapsed, Notes) = (spec, conclusion, elapsed, notes.AsReadOnly());
        Counterexample = violation is null ? null : new Counterexample(violation.Trace, spec, violation.Agents);
    }

    /// <summary>Whether the spec holds, fails, or could not be settled.</summary>
    public Outcome Outcome => Conclusion.Outcome;

    /// <summary>The number of agents that settles all sizes, where a cutoff was used.</summary>
    public int? Cutoff => Conclusion.Cutoff;

    /// <summary>The run that violates the spec. It is there if, and only if, the outcome is <see cref="Outcome.Fails"/>.</summary>
    public Counterexample? Counterexample { get; }

    /// <summary>Caveats, such as a premise that is never true or an action that never fires, for which a spec may hold in vain.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Specification Spec { get; }

    internal Conclusion Conclusion { get; }

    internal TimeSpan Elapsed { get; }

    /// <summary>The argument, its size and the time: "cutoff 2, 253 states, 4 ms".</summary>
    internal string Figures => (Conclusion.Basis is null ? "" : $"{Conclusion.Basis}, ") + Phrases.Duration(Elapsed);

    internal string Headline => $"{Spec} {Conclusion.Claim} ({Figures})";

    /// <summary>The report for a test that expected another outcome.</summary>
    internal string Complaint => Spec.Expect == Outcome.Holds ? ToString() : $"Expected Outcome.{Spec.Expect}, but {this}";

    /// <summary>The report that a person reads. Its wording may change from release to release.</summary>
    public override string ToString() => VerdictText.Write(this);

    /// <summary>The report as one page that needs no other file and no network. A counterexample on it can be stepped through.</summary>
    public string ToHtml() => new Reports.Html.VerdictPage(this).Write();
}
