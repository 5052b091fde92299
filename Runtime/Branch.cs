using PiisDsl.Traces;

namespace PiisDsl;

/// <summary>
/// A further run that shows why a <c>K</c>, <c>C</c> or nested <c>A</c> is false at some point of a counterexample. Where it is false all
/// along a stretch, each different state there has a branch, up to 256 in all or fewer if they are very long;
/// reports show one of them. For <c>C</c>, the branch has one of its own, and so on along the chain of states that look alike.
/// </summary>
public sealed class Branch
{
    internal Branch(Finding finding, Specification spec)
    {
        Formula = finding.Part!.Range.Of(spec.Formula);
        After = finding.After;
        Observer = finding.Observer is { } member ? finding.Evidence!.Roster.NameOf(member) : null;
        Run = new Counterexample(finding.Evidence!, spec);
    }

    /// <summary>The part of the formula that this branch refutes.</summary>
    public string Formula { get; }

    /// <summary>The number of steps of the parent run after which that part is violated.</summary>
    public int After { get; }

    /// <summary>For <c>K</c> and <c>C</c>, who cannot tell the parent's state from the end of <see cref="Run"/>; else null.</summary>
    public string? Observer { get; }

    /// <summary>For <c>K</c> and <c>C</c>, a run from an initial state. Otherwise a run that goes on from the parent's state.</summary>
    public Counterexample Run { get; }
}
