using PiisDsl.Generator.Lowering.Translation.Library;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>Makes the nodes of a step program, and leaves out what is plainly idle.</summary>
internal static class Nodes
{
    public static readonly Code Zero = new Number(0);
    public static readonly Code One = new Number(1);
    public static readonly Code Null = new Number(null);
    public static readonly Code Nothing = new Sequence(ValueList<Code>.Empty);

    /// <summary>Running it changes nothing and cannot fail.</summary>
    public static bool IsIdle(Code code) => code switch
    {
        Number or Self or SharedEnvironment or Sequence { Items.Count: 0, Mark: null } => true,
        Load { Place: Field { Keys: not null } } => false,
        Load { Place: Register or Field { Owner: Self or SharedEnvironment } } load => IsIdle(load.Place.Offset ?? Zero),
        Compare compare => IsIdle(compare.Left) && IsIdle(compare.Right),
        Compute compute => !MayFail(compute) && IsIdle(compute.Left) && IsIdle(compute.Right),
        _ => false,
    };

    public static bool MayFail(Compute compute) => compute.IsChecked
        || (compute.Operator is Operator.Divide or Operator.Remainder && compute.Right is not Number { Value: > 0 });

    public static Code InOrder(params IReadOnlyList<Code> steps)
    {
        var items = new List<Code>();
        for (int index = 0; index < steps.Count; index++)
        {
            foreach (var step in steps[index] is Sequence { Items.Count: > 0 } inner ? inner.Items : (IReadOnlyList<Code>)[steps[index]])
            {
                if (items.Count > 0 && IsIdle(items[^1]))
                    items.RemoveAt(items.Count - 1);
                items.Add(step);
            }
        }

        return items is [var only] ? only : new Sequence(items.ToValueList());
    }

    /// <summary>Puts a mark on the node that gives the value, where it is safe from the flattening of sequences.</summary>
    public static Code Marked(Code code, int? mark) => code switch
    {
        _ when mark is null => code,
        Sequence { Items: [.., var last] items } => InOrder([.. items.Take(items.Count - 1), Marked(last, mark)]),
        _ => code with { Mark = mark },
    };

    /// <summary>What is left to run of an expression whose value is not needed.</summary>
    public static Code Consume(Code[] cells, Layout? layout) => layout is null or ScalarLayout ? cells[0] : Nothing;

    public static Code[] Slice(Code[] cells, FieldReading part) => [.. cells.Skip(part.Offset).Take(part.Layout.Width)];

    public static Code If(Code test, Code whenTrue) => If(test, whenTrue, Nothing);

    public static Code If(Code test, Code whenTrue, Code whenFalse) => (test, whenTrue, whenFalse) switch
    {
        (Number known, _, _) => known.Value == 1 ? whenTrue : whenFalse,
        (_, Number { Value: 1 }, Number { Value: 0 }) => test,
        _ when Negated(test) is { } opposite => If(opposite, whenFalse, whenTrue),
        _ => new Conditional(test, whenTrue, whenFalse),
    };

    public static Code ThrowIf(Code test) => If(test, new Throw());

    public static Code Not(Code test) => test switch
    {
        Compare { Relation: Relation.Equal, Mark: null } compare => compare with { Relation = Relation.NotEqual },
        Compare { Relation: Relation.NotEqual, Mark: null } compare => compare with { Relation = Relation.Equal },
        _ => Negated(test) ?? Computing(Operator.ExclusiveOr, Scalar.Boolean, false, test, One),
    };

    public static Code Both(Code left, Code right) => If(left, right, Zero);

    public static Code Either(Code left, Code right) => If(left, One, right);

    public static Code AllOf(IReadOnlyList<Code> tests) => tests.Count == 0 ? One : Balanced(tests, 0, tests.Count, Both);

    public static Code AnyOf(IReadOnlyList<Code> tests) => tests.Count == 0 ? Zero : Balanced(tests, 0, tests.Count, Either);

    public static Code IsNull(Code value) => value is Self or SharedEnvironment ? Zero : Comparing(Relation.Equal, value, Null);

    public static Code IsNotNull(Code value) => Not(IsNull(value));

    public static Code Comparing(Relation relation, Code left, Code right, bool isUnsigned64 = false) =>
        left is Number first && right is Number second
            ? Arithmetic.Holds(relation, isUnsigned64, first.Value, second.Value) ? One : Zero
            : new Compare(relation, isUnsigned64, left, right);

    public static Code Equal(Code left, Code right) => Comparing(Relation.Equal, left, right);

    public static Code Less(Code left, Code right) => Comparing(Relation.Less, left, right);

    public static Code Greater(Code left, Code right) => Comparing(Relation.Greater, left, right);

    /// <summary>Reference equality. The environment is never held by a variable, so it equals only itself.</summary>
    public static Code Same(Code left, Code right) => (left, right) switch
    {
        (Self, Self) or (SharedEnvironment, SharedEnvironment) => One,
        (SharedEnvironment, _) or (_, SharedEnvironment) => InOrder(left, right, Zero),
        (_, Number) => IsNull(left),
        (Number, _) => IsNull(right),
        _ => new SameAgent(left, right),
    };

    public static Code HasTemplate(Code agent, int template) =>
        new Compare(Relation.Equal, false, new FactOf(AgentFact.Template, agent), new Number(template));

    public static Code Computing(Operator kind, IntegerType type, bool isChecked, Code left, Code right)
    {
        isChecked &= kind is Operator.Add or Operator.Subtract or Operator.Multiply;
        return left is Number { Value: { } first } && right is Number { Value: { } second }
            && !Arithmetic.IsUpToPlatform(kind, type, first, second) && Arithmetic.Apply(kind, type, isChecked, first, second) is { } result
                ? new Number(result)
                : new Compute(kind, type, isChecked, left, right);
    }

    public static Code Plus(Code number, int amount) => Computing(Operator.Add, Scalar.Int32, false, number, new Number(amount));

    public static Code Minus(Code left, Code right) => Computing(Operator.Subtract, Scalar.Int32, false, left, right);

    public static Code Casting(IntegerType from, IntegerType to, bool isChecked, Code operand) => operand switch
    {
        _ when from == to || (from.Bits < to.Bits && (to.IsSigned || !from.IsSigned)) => operand,
        Number { Value: { } value } when !isChecked || to.Holds(value, from) => new Number(to.Wrap(value)),
        _ => new Cast(from, to, isChecked, operand),
    };

    /// <summary>What a test is the negation of, if it is one.</summary>
    public static Code? Negated(Code test) =>
        test is Compute { Operator: Operator.ExclusiveOr, Type.Bits: 1, Right: Number { Value: 1 } } negation ? negation.Left : null;

    static Code Balanced(IReadOnlyList<Code> tests, int start, int end, Func<Code, Code, Code> join)
    {
        int middle = (start + end) / 2;
        return end - start == 1 ? tests[start] : join(Balanced(tests, start, middle, join), Balanced(tests, middle, end, join));
    }
}
