using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Unary and binary operators, built in or declared.</summary>
internal sealed class Operators(MethodTranslation translation) : Translator(translation)
{
    public static Relation? RelationOf(BinaryOperatorKind kind) => kind switch
    {
        BinaryOperatorKind.Equals => Relation.Equal,
        BinaryOperatorKind.NotEquals => Relation.NotEqual,
        BinaryOperatorKind.LessThan => Relation.Less,
        BinaryOperatorKind.LessThanOrEqual => Relation.LessOrEqual,
        BinaryOperatorKind.GreaterThan => Relation.Greater,
        BinaryOperatorKind.GreaterThanOrEqual => Relation.GreaterOrEqual,
        _ => null,
    };

    public Code[] Binary(IBinaryOperation binary)
    {
        var (kind, left, right) = (binary.OperatorKind, binary.LeftOperand, binary.RightOperand);
        if (TopologyMembers.Recognise(binary.OperatorMethod) is { } order)
            return [Agents.Order(order, Expressions.Pinned(left), Expressions.Pinned(right))];
        if (kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals && Equalities.ByOperator(binary) is { } areEqual)
            return [kind == BinaryOperatorKind.Equals ? areEqual : Not(areEqual)];
        if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
            return [Junction(binary)];
        bool comparesGuids = kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
            && DomainReader.IsGuid(binary.OperatorMethod?.ContainingType);
        if (binary.OperatorMethod is { } userOperator && !comparesGuids)
            return UserOperator(userOperator, binary, left, right);
        if (RelationOf(kind) is not { } relation)
            return [Apply(kind, Here.ScalarOf(binary), binary, Expressions.Value(left), Expressions.Value(right))];

        var type = Here.ScalarOf(left.Type is null ? right : left);
        Code first = Expressions.Value(left), second = Expressions.Value(right);
        if (type is { IsBoolean: true, IsNullable: false } && second is Number { Value: { } truth })
            return [(truth == 1) == (relation == Relation.Equal) ? first : Not(first)];
        return [Comparing(relation, first, second, type.Integer.IsUnsigned64)];
    }

    /// <summary>A whole chain of <c>&amp;&amp;</c> or of <c>||</c>.</summary>
    Code Junction(IBinaryOperation last)
    {
        var operands = new Stack<IOperation>();
        IOperation rest = last;
        for (; rest is IBinaryOperation link && link.OperatorKind == last.OperatorKind; rest = link.LeftOperand)
        {
            Here.RequireBuiltIn(link.OperatorMethod);
            operands.Push(link.RightOperand);
        }

        Code[] tests = [.. operands.Prepend(rest).Select(Expressions.Value)];
        return last.OperatorKind == BinaryOperatorKind.ConditionalAnd ? AllOf(tests) : AnyOf(tests);
    }

    public Code[] Unary(IUnaryOperation unary)
    {
        if (unary.OperatorMethod is { } userOperator)
            return UserOperator(userOperator, unary, unary.Operand);

        var type = Here.ScalarOf(unary);
        var operand = Expressions.Value(unary.Operand);
        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Not => [Not(operand)],
            UnaryOperatorKind.Plus => [operand],
            UnaryOperatorKind.Minus => [Apply(BinaryOperatorKind.Subtract, type, unary, Zero, operand)],
            UnaryOperatorKind.BitwiseNegation =>
                [Computing(Operator.ExclusiveOr, type.Promoted, false, operand, new Number(type.Integer.Wrap(-1)))],
            _ => throw Here.Unsupported(unary),
        };
    }

    /// <summary>Calls an operator that is neither lifted nor surrounded by conversions that do not show.</summary>
    public Code[] UserOperator(IMethodSymbol method, IOperation use, params IOperation[] operands)
    {
        bool isPlain = method.IsStatic && Source.FindObstacle(method) is null && method.ReturnType.IsSameAs(use.Type)
            && method.Parameters.Length == operands.Length
            && method.Parameters.All(parameter => parameter.RefKind == RefKind.None)
            && method.Parameters.All(parameter => parameter.Type.IsSameAs(operands[parameter.Ordinal].Type));
        return isPlain
            ? Calls.Call(method, null, [.. operands.Select(operand => Expressions.Hold(operand))])
            : throw Here.Uses(Cursor.UserDefined);
    }

    /// <summary>An operator, lifted to null. A narrow result (an enum, or the target of +=) is computed in int and cast back.</summary>
    public Code Apply(BinaryOperatorKind kind, Scalar result, IOperation operation, Code left, Code right)
    {
        // The operators of a step program have Roslyn's names.
        bool isKnown = Enum.TryParse(kind.ToString(), out Operator applied);
        if (!isKnown || (result.IsBoolean && applied is not (Operator.And or Operator.Or or Operator.ExclusiveOr)))
            throw Here.Unsupported(operation);
        var layout = Here.LayoutOf(operation);
        if (result is { IsBoolean: true, IsNullable: true } && applied != Operator.ExclusiveOr)
            return Steps.Scoped(() => ThreeValued(applied, Steps.Pin(left, layout), Steps.Pin(right, layout)));

        bool isChecked = Conversions.IsChecked(operation);
        return Casting(result.Promoted, result.Integer, isChecked, Computing(applied, result.Promoted, isChecked, left, right));
    }

    /// <summary>On <c>bool?</c>, null means unknown, and one operand can settle the result alone.</summary>
    static Code ThreeValued(Operator kind, Code left, Code right)
    {
        var decisive = kind == Operator.And ? Zero : One;
        var isSettled = Either(Equal(left, decisive), Equal(right, decisive));
        return If(isSettled, decisive, Computing(kind, Scalar.Boolean, false, left, right));
    }
}
