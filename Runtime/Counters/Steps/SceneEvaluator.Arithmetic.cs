using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Counters;

/// <summary>Arithmetic that is linear in counts of agents stays a sum. For anything else the number itself must be known.</summary>
internal sealed partial class SceneEvaluator
{
    const int LargestGuess = 32;
    const int LargestFactor = 1 << 16;

    // With no more agents than a system can have, such a sum fits an int.
    const long LargestWeight = int.MaxValue / 2 / Limits.MostAgents;
    const long LargestConstant = int.MaxValue / 2;

    static bool IsModest(Value value) => value.Sum is not null || value.Number is > -LargestConstant and < LargestConstant;

    static long DivisorOf(Value value) => value.Sum is null ? 1 : value.Number!.Value;

    static Value Quotient(LinearForm sum, long divisor)
    {
        bool fits = Math.Abs(sum.Constant) < LargestConstant && Array.TrueForAll(sum.Weights, weight => Math.Abs(weight) < LargestWeight);
        return fits && divisor < LargestFactor ? new Value(divisor, sum) : throw new GaveUpException("a count of agents could overflow");
    }

    static Value Scale(Value value, long factor) => Quotient(value.Sum!.Times(factor), DivisorOf(value));

    LinearForm SumOf(Value value) => scene.Widen(value.Sum ?? new LinearForm([], value.Number!.Value));

    Value Add(Value left, Value right, int sign)
    {
        var sum = SumOf(left).Times(DivisorOf(right)).Plus(SumOf(right).Times(sign * DivisorOf(left)));
        return Quotient(sum, DivisorOf(left) * DivisorOf(right));
    }

    bool IsAtLeast(Value value, long least)
    {
        var surplus = value.Sum!.Plus(-least * DivisorOf(value));
        bool isTrue = scene.Decide(surplus, surplus.Times(-1).Plus(-DivisorOf(value)));
        if (scene.IsContradictory)
            Leave(Thrown);
        return isTrue;
    }

    long? NumberOf(Value value)
    {
        if (value.Sum is null || HasStopped)
            return value.Number;
        int direction = IsAtLeast(value, 0) ? 1 : -1;
        for (int guess = Math.Min(direction, 0); Math.Abs(guess) <= LargestGuess; guess += direction)
        {
            if (HasStopped || (direction > 0 ? !IsAtLeast(value, guess + 1) : IsAtLeast(value, guess)))
                return guess;
        }

        throw new GaveUpException("a count of agents is stored, or used in more than sums and comparisons, and has no small bound");
    }

    Value Compare(Compare compare, Value left, Value right)
    {
        if (HasStopped)
            return default;
        if ((left.Sum is null && right.Sum is null) || left.Number is null || right.Number is null)
            return Truth(Arithmetic.Holds(compare.Relation, compare.IsUnsigned64, left.Number, right.Number));
        if (compare.IsUnsigned64 || !IsModest(left) || !IsModest(right))
            return Compare(compare, new Value(NumberOf(left)), new Value(NumberOf(right)));

        var difference = Add(left, right, sign: -1);
        return Truth(compare.Relation switch
        {
            Relation.Equal => IsAtLeast(difference, 0) && !IsAtLeast(difference, 1),
            Relation.NotEqual => !IsAtLeast(difference, 0) || IsAtLeast(difference, 1),
            Relation.Less => !IsAtLeast(difference, 0),
            Relation.LessOrEqual => !IsAtLeast(difference, 1),
            Relation.Greater => IsAtLeast(difference, 1),
            Relation.GreaterOrEqual => IsAtLeast(difference, 0),
            _ => throw CodeTree.Unknown(compare),
        });
    }

    Value Compute(Compute compute, Value left, Value right)
    {
        if (HasStopped || left.Number is not { } first || right.Number is not { } second)
            return default;
        if (left.Sum is not null || right.Sum is not null)
            return ComputeLinearly(compute, left, right) ?? Compute(compute, new Value(NumberOf(left)), new Value(NumberOf(right)));
        if (Arithmetic.IsUpToPlatform(compute.Operator, compute.Type, first, second))
            throw new GaveUpException("the least integer is divided by -1");
        long? result = Arithmetic.Apply(compute.Operator, compute.Type, compute.IsChecked, first, second);
        return result is null ? Leave(Thrown) : new Value(result);
    }

    Value? ComputeLinearly(Compute compute, Value left, Value right)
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
    (Value Quotient, Value Remainder) Divide(Value dividend, long divisor)
    {
        long remainder = (IsAtLeast(dividend, 0) ? 1 : -1) * scene.Guess((int)divisor);
        var multiple = dividend.Sum!.Plus(-remainder * DivisorOf(dividend));
        var quotient = Quotient(multiple, DivisorOf(dividend) * divisor);
        if (!scene.MayBeMultiple(multiple, DivisorOf(quotient)))
        {
            scene.IsContradictory = true;
            Leave(Thrown);
        }

        return (quotient, new Value(remainder));
    }

    Value Cast(Cast cast, Value operand)
    {
        if (operand.Sum is not null && cast.To is { IsSigned: true, Bits: >= 32 })
            return operand;
        if (NumberOf(operand) is not { } value || HasStopped)
            return default;
        return cast.IsChecked && !cast.To.Holds(value, cast.From) ? Leave(Thrown) : new Value(cast.To.Wrap(value));
    }
}
