namespace PiisDsl.Counters;

/// <summary>
/// A constant plus a weight for each agent, which goes by the agent's place. As a fact or a constraint, it says that this sum
/// is not negative.
/// </summary>
internal sealed class LinearForm(long[] weights, long constant) : IEquatable<LinearForm>, IComparable<LinearForm>
{
    public long[] Weights => weights;

    public long Constant => constant;

    /// <summary>The constraint that holds just where this one does not.</summary>
    public LinearForm Opposite => Times(-1).Plus(-1);

    public bool HasNegativeWeight => Array.Exists(weights, weight => weight < 0);

    public LinearForm Plus(long number) => new(weights, constant + number);

    /// <summary>Both must have the same places.</summary>
    public LinearForm Plus(LinearForm other)
    {
        long[] sums = new long[weights.Length];
        for (int place = 0; place < sums.Length; place++)
            sums[place] = weights[place] + other.Weights[place];
        return new LinearForm(sums, constant + other.Constant);
    }

    public LinearForm Times(long factor)
    {
        if (factor == 1)
            return this;
        long[] products = new long[weights.Length];
        for (int place = 0; place < products.Length; place++)
            products[place] = weights[place] * factor;
        return new LinearForm(products, constant * factor);
    }

    /// <summary>The same constraint on whole numbers, in lowest terms.</summary>
    public LinearForm Reduced()
    {
        long divisor = 0;
        for (int place = 0; place < weights.Length && divisor != 1; place++)
            divisor = GreatestCommonDivisor(divisor, Math.Abs(weights[place]));
        if (divisor <= 1)
            return this;
        long roundedDown = (constant >= 0 ? constant : constant - divisor + 1) / divisor;
        long[] quotients = new long[weights.Length];
        for (int place = 0; place < quotients.Length; place++)
            quotients[place] = weights[place] / divisor;
        return new LinearForm(quotients, roundedDown);
    }

    /// <summary>The other constraint follows from this one, whatever the counts are.</summary>
    public bool Implies(LinearForm other)
    {
        for (int place = 0; place < weights.Length; place++)
        {
            if (weights[place] > other.Weights[place])
                return false;
        }

        return constant <= other.Constant;
    }

    public int CompareTo(LinearForm? other) =>
        constant == other!.Constant ? weights.AsSpan().SequenceCompareTo(other.Weights) : constant.CompareTo(other.Constant);

    public bool Equals(LinearForm? other) => other is not null && CompareTo(other) == 0;

    public override bool Equals(object? obj) => Equals(obj as LinearForm);

    public override int GetHashCode()
    {
        long hash = constant;
        foreach (long weight in weights)
            hash = unchecked((hash * 31) + weight);
        return hash.GetHashCode();
    }

    static long GreatestCommonDivisor(long left, long right) => right == 0 ? left : GreatestCommonDivisor(right, left % right);
}
