using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary><c>==</c> and <c>Equals</c> on all that is not a plain number.</summary>
internal sealed class Equalities(MethodTranslation translation) : Translator(translation)
{
    static bool IsRecordOperator(IMethodSymbol? method) =>
        method is { IsImplicitlyDeclared: true, ContainingType: { IsRecord: true } type } && (type.IsValueType || type.IsValueRecord());

    static bool Declares(INamedTypeSymbol type, string method) => type.SelfAndBases().SelectMany(level => level.GetMembers())
        .Any(member => member.Name == method || member.Name.EndsWith($".{method}", StringComparison.Ordinal));

    /// <summary><c>==</c> on references, nullable structs and record structs; null for any other.</summary>
    public Code? ByOperator(IBinaryOperation binary)
    {
        IOperation left = binary.LeftOperand.Unconverted(), right = binary.RightOperand.Unconverted();
        var tested = right.IsNullLiteral() ? left : left.IsNullLiteral() ? right : null;
        bool seesNull = binary.OperatorMethod?.Parameters.Any(parameter => parameter.Type.IsNullableValue()) == true;
        seesNull |= Layouts.IsOwned(tested?.Type) && binary.OperatorMethod is not null;
        if (tested?.Type is { } type && !seesNull && (Objects.IsObject(type) || Layouts.Of(type) is NullableLayout))
            return Not(Nullables.IsPresent(Expressions.SubjectOf(tested), type));
        if (binary.OperatorMethod is null && left.Type?.IsValueType != true && right.Type?.IsValueType != true)
            return AreSameAgent(left, right);
        if (!IsRecordOperator(binary.OperatorMethod))
            return null;

        var layout = Here.LayoutOf(left);
        return Layouts.AreCongruent(layout, Here.LayoutOf(right))
            ? AreEqual(Expressions.Cells(left), Expressions.Cells(right), layout)
            : throw Here.Unsupported(binary);
    }

    // An agent that has to wait for an await needs a register of its type.
    public Code AreSameAgent(IOperation left, IOperation right)
    {
        bool waits = !left.IsNullLiteral() && right.DescendantsAndSelf().OfType<IAwaitOperation>().Any();
        return Same(waits ? Steps.Pin(Reference(left), Here.LayoutOf(left)) : Reference(left), Reference(right));
    }

    public Code Reference(IOperation operation) => operation.IsNullLiteral() ? Null
        : Layouts.IsAgent(Here.LayoutOf(operation)) ? Expressions.Value(operation) : throw Here.Unsupported(operation);

    /// <summary>Compares stable cells as <c>EqualityComparer&lt;T&gt;.Default</c> does.</summary>
    public Code AreEqual(Code[] left, Code[] right, Layout layout)
    {
        switch (layout)
        {
            case ScalarLayout when Layouts.IsAgent(layout):
                bool isOverridden = Linker.Model.Components.Any(part => part.Type.IsA(layout.Type) && Declares(part.Type, "Equals"));
                return isOverridden ? throw Here.Uses($"the Equals of '{layout.Type.Name}'") : Same(left[0], right[0]);
            case ScalarLayout:
                return Equal(left[0], right[0]);
            case NullableLayout nullable:
                return Lifted(left, right, (one, other) => AreEqual(one, other, nullable.Value));
            case StructLayout { Type: INamedTypeSymbol type } structure when HasEqualityOfFields(type):
                return AllOf([.. structure.Fields.Select(part => AreEqual(Slice(left, part), Slice(right, part), part.Layout))]);
            default:
                throw Here.Uses($"the Equals of '{layout.Type.Name}'");
        }
    }

    static bool HasEqualityOfFields(INamedTypeSymbol type) => type switch
    {
        { IsTupleType: true } => true,
        { IsRecord: true } => type.GetMembers().All(member =>
            member.IsImplicitlyDeclared || !member.Name.EndsWith("Equals", StringComparison.Ordinal)),
        _ => !Declares(type, "Equals"),
    };

    static Code Lifted(Code[] left, Code[] right, Func<Code[], Code[], Code> areEqual) =>
        If(left[0], Both(right[0], areEqual([.. left.Skip(1)], [.. right.Skip(1)])), Not(right[0]));

    public Code OfTuples(ITupleBinaryOperation comparison)
    {
        Code[] left = Expressions.Cells(comparison.LeftOperand), right = Expressions.Cells(comparison.RightOperand);
        var areEqual = AreEqualByOperator(left, Here.LayoutOf(comparison.LeftOperand), right, Here.LayoutOf(comparison.RightOperand))
            ?? throw Here.Unsupported(comparison);
        return comparison.OperatorKind == BinaryOperatorKind.Equals ? areEqual : Not(areEqual);
    }

    // The operators of the elements do not show in the operation, and between unrelated types they could be extension operators.
    Code? AreEqualByOperator(Code[] left, Layout one, Code[] right, Layout other)
    {
        ITypeSymbol first = one.Type.WithoutNullable(), second = other.Type.WithoutNullable();
        bool areRelated = Source.Compilation.HasImplicitConversion(first, second)
            || Source.Compilation.HasImplicitConversion(second, first);
        switch (one, other)
        {
            case (NullableLayout x, NullableLayout y):
                var inner = AreEqualByOperator([.. left.Skip(1)], x.Value, [.. right.Skip(1)], y.Value);
                return inner is null ? null : Lifted(left, right, (_, _) => inner);
            case (NullableLayout, StructLayout y):
                return AreEqualByOperator(left, one, [One, .. right], new NullableLayout(y.Type, y));
            case (StructLayout, NullableLayout):
                return AreEqualByOperator(right, other, left, one);
            case (StructLayout x, StructLayout y) when first.IsTupleType && second.IsTupleType && x.Fields.Count == y.Fields.Count:
                var parts = x.Fields.Zip(y.Fields, (own, its) =>
                    AreEqualByOperator(Slice(left, own), own.Layout, Slice(right, its), its.Layout)).ToList();
                return parts.Contains(null) ? null : AllOf(parts!);
            case (StructLayout, StructLayout) when first.IsRecord && first.IsSameAs(second):
                return AreEqual(left, right, one);
            case (ScalarLayout, ScalarLayout) when areRelated && Layouts.IsAgent(one) && Layouts.IsAgent(other):
                bool hasOperator = new[] { first, second }
                    .Any(type => Declares((INamedTypeSymbol)type, WellKnownMemberNames.EqualityOperatorName));
                return hasOperator ? null : Same(left[0], right[0]);
            case (ScalarLayout, ScalarLayout) when areRelated && first.IsValueType && second.IsValueType:
                return Equal(left[0], right[0]);
            default:
                return null;
        }
    }

    public Code[]? EqualsCall(IInvocationOperation call)
    {
        var operands = call.Arguments.Select(argument => argument.Value).Prepend(call.Instance)
            .OfType<IOperation>().Select(OperationFacts.Unconverted).ToList();
        if (operands is not [var left, var right] || !left.Type.IsSameAs(right.Type) || Layouts.Of(left.Type) is not { } layout)
            return null;

        // The method gets a struct by reference, so an argument with effects could change it.
        if (!Layouts.IsAgent(layout) && !right.IsPlainRead())
            return null;
        Code[] first = Expressions.Cells(left), second = Expressions.Cells(right);
        if (call.Instance is not null && Layouts.IsAgent(layout))
            Steps.RequireAgent(first[0]);
        if (call.Instance is not null && layout is NullableLayout)
            Nullables.Dereference(new Copy(layout, first));
        return [AreEqual(first, second, layout)];
    }
}
