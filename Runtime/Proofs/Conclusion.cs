namespace PiisDsl.Proofs;

/// <summary>What a proof strategy found, and why.</summary>
/// <param name="Claim">The rest of a sentence that starts with the spec's name: "holds for every n >= 2".</param>
/// <param name="Basis">The argument and its size in a few words: "cutoff 2, 253 states".</param>
/// <param name="Reason">Why the claim is right or, if it is inconclusive, what was checked and what stopped the work.</param>
internal sealed record Conclusion(Outcome Outcome, string Claim, string? Basis, string Reason)
{
    public int? Cutoff { get; init; }
}
