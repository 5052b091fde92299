namespace PiisDsl.Generator.Lowering;

/// <summary>Counts one kind of work on a model against its limit. Cancellation is noticed wherever work is counted.</summary>
/// <param name="unit">What is counted, in the plural.</param>
internal sealed class Allowance(ISymbol owner, int limit, string unit, CancellationToken cancellation, Allowance? whole = null)
{
    long spent;

    /// <summary>A lower limit for one member, whose work counts here too.</summary>
    public Allowance PartFor(ISymbol member, int share) => new(member, share, unit, cancellation, this);

    public void Spend(int amount)
    {
        cancellation.ThrowIfCancellationRequested();
        if ((spent += amount) > limit)
            throw new DeclinedException(owner, FormattableString.Invariant($"has too much code: it takes more than {limit:N0} {unit}"));
        whole?.Spend(amount);
    }
}
