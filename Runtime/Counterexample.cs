using PiisDsl.Reports;
using PiisDsl.Traces;

namespace PiisDsl;

/// <summary>
/// A run that violates a spec. It has been replayed through the model's real methods. If a limit was hit while it was being built, it has
/// no steps, and the verdict has a note that says so.
/// </summary>
public sealed class Counterexample
{
    const string Unbuilt = "A limit was hit before the run was built.";

    readonly Specification spec;

    internal Counterexample(Trace trace, Specification spec)
        : this(trace, spec, trace.Roster.Agents)
    {
    }

    internal Counterexample(Trace? trace, Specification spec, int[] agents) => (Trace, this.spec, Agents) = (trace, spec, agents.Sum());

    /// <summary>The number of agents in the system. When every size was asked about, no system with fewer fails.</summary>
    public int Agents { get; }

    /// <summary>
    /// The steps. Without a topology, the variables of the formula stand for the first agents of their templates, in order.
    /// </summary>
    public IReadOnlyList<Step> Steps => field ??= [.. Trace?.Moves.Select(move => new Step(move, Trace.Roster)) ?? []];

    /// <summary>The index of the first of the steps that repeat forever, up to the last one; null if the run is finite.</summary>
    public int? LoopStart => Trace?.LoopStart;

    /// <summary>The further runs that the violation needs: states that an agent cannot rule out, and other futures.</summary>
    public IReadOnlyList<Branch> Branches =>
        field ??= [.. Trace?.Findings.Where(finding => finding.Evidence is not null).Select(finding => new Branch(finding, spec)) ?? []];

    internal Trace? Trace { get; }

    /// <summary>Runs the steps, then those of the branches, on new objects on this thread, where breakpoints can stop it.</summary>
    /// <exception cref="ModelException">The methods did not do what they did before, or there are no steps to replay.</exception>
    public void Replay()
    {
        try
        {
            Replayer.ReplayAll(Trace ?? throw new ModelException(Unbuilt));
        }
        catch (Exception exception) when (ErrorText.Translate(exception) is { } translated)
        {
            throw translated;
        }
    }

    /// <summary>The steps, and which parts of the formula fail where.</summary>
    public override string ToString() => Trace is null ? Unbuilt : TraceText.Write(Trace, spec.Fair);
}
