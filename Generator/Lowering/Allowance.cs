namespace PiisDsl.Generator.Lowering;

/// <summary>Counts one kind of work on a model against its limit. Cancellation is noticed wherever work is counted.</summary>
/// <param name="unit">What is counted, in the plural.</param>
internal sealed class Allowance(ISymbol model, int limit, string unit, CancellationToken cancellation)
{
    long spent;

    public void Spend(int amount)
    {
        cancellation.ThrowIfCancellationRequested();
        if ((spent += amount) > limit)
            throw new DeclinedException(model, FormattableString.Invariant($"has too much code: it takes more than {limit:N0} {unit}"));
    }
}
