using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    static bool IsRecordOperator(IMethodSymbol? method) =>
        method is { IsImplicitlyDeclared: true, ContainingType: { IsRecord: true, IsValueType: true } };

    static bool Declares(INamedTypeSymbol type, string method) => type.SelfAndBases().SelectMany(level => level.GetMembers())
        .Any(member => member.Name == method || member.Name.EndsWith($".{method}", StringComparison.Ordinal));

    /// <summary><c>==</c> on references, nullable structs and record structs; null for any other.</summary>
    Code? Equality(IBinaryOperation binary)
    {
        IOperation left = Unconverted(binary.LeftOperand), right = Unconverted(binary.RightOperand);
        var tested = IsNullLiteral(right) ? left : IsNullLiteral(left) ? right : null;
        bool seesNull = binary.OperatorMethod?.Parameters.Any(parameter => parameter.Type.IsNullableValue()) == true;
        if (tested?.Type is { } type && !seesNull && (type.IsReferenceType ? IsObject(type) : layouts.Of(type) is NullableLayout))
            return Not(IsPresent(SubjectOf(tested), type));
        if (binary.OperatorMethod is null && left.Type?.IsValueType != true && right.Type?.IsValueType != true)
            return AreSameAgent(left, right);
        if (!IsRecordOperator(binary.OperatorMethod))
            return null;

        var layout = LayoutOf(left);
        return Layouts.AreCongruent(layout, LayoutOf(right)) ? AreEqual(Cells(left), Cells(right), layout) : throw Unsupported(binary);
    }

    // An agent that has to wait for an await needs a register of its type.
    Code AreSameAgent(IOperation left, IOperation right)
    {
        bool waits = !IsNullLiteral(left) && right.DescendantsAndSelf().OfType<IAwaitOperation>().Any();
        return Same(waits ? Pin(Reference(left), LayoutOf(left)) : Reference(left), Reference(right));
    }

    Code Reference(IOperation operation) =>
        IsNullLiteral(operation) ? Null : Layouts.IsAgent(LayoutOf(operation)) ? Value(operation) : throw Unsupported(operation);

    /// <summary>Compares stable cells as <c>EqualityComparer&lt;T&gt;.Default</c> does.</summary>
    Code AreEqual(Code[] left, Code[] right, Layout layout)
    {
        switch (layout)
        {
            case ScalarLayout when Layouts.IsAgent(layout):
                bool isOverridden = linker.Model.Components.Any(part => part.Type.IsA(layout.Type) && Declares(part.Type, "Equals"));
                return isOverridden ? throw Uses($"the Equals of '{layout.Type.Name}'") : Same(left[0], right[0]);
            case ScalarLayout:
                return Comparing(Relation.Equal, left[0], right[0]);
            case NullableLayout nullable:
                return Lifted(left, right, (one, other) => AreEqual(one, other, nullable.Value));
            case StructLayout { Type: INamedTypeSymbol type } structure when HasEqualityOfFields(type):
                return AllOf([.. structure.Fields.Select(part => AreEqual(Slice(left, part), Slice(right, part), part.Layout))]);
            default:
                throw Uses($"the Equals of '{layout.Type.Name}'");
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

    Code TupleComparison(ITupleBinaryOperation comparison)
    {
        Postpone(comparison.LeftOperand);
        Postpone(comparison.RightOperand);
        Code[] left = Cells(comparison.LeftOperand), right = Cells(comparison.RightOperand);
        var areEqual = AreEqualByOperator(left, LayoutOf(comparison.LeftOperand), right, LayoutOf(comparison.RightOperand))
            ?? throw Unsupported(comparison);
        return comparison.OperatorKind == BinaryOperatorKind.Equals ? areEqual : Not(areEqual);
    }

    void Postpone(IOperation operand)
    {
        if (operand is ITupleOperation tuple)
        {
            foreach (var element in tuple.Elements)
                Postpone(element);
        }
        else if (operand is IConversionOperation { ConstantValue.HasValue: false } cast)
        {
            if (cast.OperatorMethod is not null || (!cast.Conversion.IsImplicit && Scalar.Of(cast.Type) is null))
                throw Uses("a conversion in a comparison of tuples", cast);
            postponedCasts.Add(cast);
            Postpone(cast.Operand);
        }
    }

    // The operators of the elements do not show in the operation, and between unrelated types they could be extension operators.
    Code? AreEqualByOperator(Code[] left, Layout one, Code[] right, Layout other)
    {
        ITypeSymbol first = one.Type.WithoutNullable(), second = other.Type.WithoutNullable();
        bool areRelated = source.Compilation.HasImplicitConversion(first, second)
            || source.Compilation.HasImplicitConversion(second, first);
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
                return Comparing(Relation.Equal, left[0], right[0]);
            default:
                return null;
        }
    }
}
