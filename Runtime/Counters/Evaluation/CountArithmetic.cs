using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Counters;

/// <summary>A value of a step program under counting: null or a number as in the interpreter, or else a sum over the agents.</summary>
/// <param name="Sum">If there is one, the value is this sum divided by the number, which leaves no remainder.</param>
internal readonly record struct Amount(long? Number, LinearForm? Sum = null)
{
    public static Amount Of(bool isTrue) => new(isTrue ? 1 : 0);
}

/// <summary>
/// C#'s operators on amounts. What is linear in counts of agents stays a sum, and for anything else the number itself is guessed. An
/// operator gives null where it throws.
/// </summary>
internal readonly struct CountArithmetic(CounterState state)
{
    const int LargestGuess = 32;
    const int LargestFactor = 1 << 16;

    // With no more agents than a system can have, such a sum fits an int.
    const long LargestWeight = int.MaxValue / 2 / Limits.MostAgents;
    const long LargestConstant = int.MaxValue / 2;

    public bool IsAtLeast(Amount value, long least)
    {
        var surplus = value.Sum!.Plus(-least * DivisorOf(value));
        return state.Constraints.Decide(surplus, surplus.Times(-1).Plus(-DivisorOf(value)));
    }

    public long? NumberOf(Amount value)
    {
        if (value.Sum is null)
            return value.Number;
        int direction = IsAtLeast(value, 0) ? 1 : -1;
        for (int guess = Math.Min(direction, 0); Math.Abs(guess) <= LargestGuess; guess += direction)
        {
            if (state.Places.IsContradictory || (direction > 0 ? !IsAtLeast(value, guess + 1) : IsAtLeast(value, guess)))
                return guess;
        }

        throw new GaveUpException("a count of agents is stored, or used in more than sums and comparisons, and has no small bound");
    }

    public bool Compare(Compare compare, Amount left, Amount right)
    {
        if ((left.Sum is null && right.Sum is null) || left.Number is null || right.Number is null)
            return Arithmetic.Holds(compare.Relation, compare.IsUnsigned64, left.Number, right.Number);
        if (compare.IsUnsigned64 || !IsModest(left) || !IsModest(right))
            return Arithmetic.Holds(compare.Relation, compare.IsUnsigned64, NumberOf(left), NumberOf(right));

        var difference = Add(left, right, sign: -1);
        return compare.Relation switch
        {
            Relation.Equal => IsAtLeast(difference, 0) && !IsAtLeast(difference, 1),
            Relation.NotEqual => !IsAtLeast(difference, 0) || IsAtLeast(difference, 1),
            Relation.Less => !IsAtLeast(difference, 0),
            Relation.LessOrEqual => !IsAtLeast(difference, 1),
            Relation.Greater => IsAtLeast(difference, 1),
            Relation.GreaterOrEqual => IsAtLeast(difference, 0),
            _ => throw CodeTree.Unknown(compare),
        };
    }

    public Amount? Compute(Compute compute, Amount left, Amount right)
    {
        if (left.Number is not { } first || right.Number is not { } second)
            return new Amount(null);
        if (left.Sum is not null || right.Sum is not null)
            return ComputeLinearly(compute, left, right) ?? Compute(compute, new Amount(NumberOf(left)), new Amount(NumberOf(right)));
        if (Arithmetic.IsUpToPlatform(compute.Operator, compute.Type, first, second))
            throw new GaveUpException("the least integer is divided by -1");
        return Arithmetic.Apply(compute.Operator, compute.Type, compute.IsChecked, first, second) is { } result ? new Amount(result) : null;
    }

    public Amount? Cast(Cast cast, Amount operand)
    {
        if (operand.Number is null || (operand.Sum is not null && cast.To is { IsSigned: true, Bits: >= 32 }))
            return operand;
        return Arithmetic.Apply(cast, NumberOf(operand)!.Value) is { } result ? new Amount(result) : null;
    }

    static bool IsModest(Amount value) => value.Sum is not null || value.Number is > -LargestConstant and < LargestConstant;

    static long DivisorOf(Amount value) => value.Sum is null ? 1 : value.Number!.Value;

    static Amount Quotient(LinearForm sum, long divisor)
    {
        bool fits = Math.Abs(sum.Constant) < LargestConstant && Array.TrueForAll(sum.Weights, weight => Math.Abs(weight) < LargestWeight);
        return fits && divisor < LargestFactor ? new Amount(divisor, sum) : throw new GaveUpException("a count of agents could overflow");
    }

    static Amount Scale(Amount value, long factor) => Quotient(value.Sum!.Times(factor), DivisorOf(value));

    LinearForm SumOf(Amount value) => state.Constraints.Widen(value.Sum ?? new LinearForm([], value.Number!.Value));

    Amount Add(Amount left, Amount right, int sign)
    {
        var sum = SumOf(left).Times(DivisorOf(right)).Plus(SumOf(right).Times(sign * DivisorOf(left)));
        return Quotient(sum, DivisorOf(left) * DivisorOf(right));
    }

    Amount? ComputeLinearly(Compute compute, Amount left, Amount right)
    {
        if (compute.Type is not { IsSigned: true, Bits: >= 32 } || !IsModest(left) || !IsModest(right))
            return null;
        return (compute.Operator, right) switch
        {
            (Operator.Add, _) => Add(left, right, sign: 1),
            (Operator.Subtract, _) => Add(left, right, sign: -1),
            (Operator.Multiply, { Sum: null, Number: { } factor }) => Scale(left, factor),
            (Operator.Multiply, _) when left is { Sum: null, Number: { } factor } => Scale(right, factor),
            (Operator.Divide, { Sum: null, Number: > 0 and <= LargestGuess and long divisor }) => Divide(left, divisor).Quotient,
            (Operator.Remainder, { Sum: null, Number: > 0 and <= LargestGuess and long divisor }) => Divide(left, divisor).Remainder,
            _ => null,
        };
    }

    /// <summary>Guesses the remainder, which in C# has the sign of the dividend.</summary>
    (Amount Quotient, Amount Remainder) Divide(Amount dividend, long divisor)
    {
        long remainder = (IsAtLeast(dividend, 0) ? 1 : -1) * state.Places.Chooser.Guess((int)divisor);
        var multiple = dividend.Sum!.Plus(-remainder * DivisorOf(dividend));
        var quotient = Quotient(multiple, DivisorOf(dividend) * divisor);
        state.Places.IsContradictory |= !state.Constraints.MayBeMultiple(multiple, DivisorOf(quotient));
        return (quotient, new Amount(remainder));
    }
}
