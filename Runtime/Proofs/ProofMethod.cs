using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>
/// The contract of every method, the search for a violation included: an <see cref="Attempt"/> in, and an invariant, a run or an obstacle
/// out. A method counts its work with its job, reads no clock, and changes nothing that another can see but the <see cref="Findings"/>.
/// </summary>
internal sealed record ProofMethod(Func<Attempt, ProofResult> Run)
{
    /// <inheritdoc cref="Worker.Share"/>
    public double Share { get; init; } = 1;

    /// <inheritdoc cref="Worker.Delay"/>
    public long Delay { get; init; }

    /// <summary>It gets no turn before the findings pass this test, or the search is over.</summary>
    public Func<Findings, bool> StartsWhen { get; init; } = _ => true;
}
