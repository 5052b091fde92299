using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    /// <summary>The cell that an accessor without a body reads or writes; null for an accessor with code of its own.</summary>
    public static Cell? BackingCell(Component? instance, IMethodSymbol accessor, Linker linker) =>
        accessor.AssociatedSymbol is { } property && !property.IsPartialMember() && instance?.CellOf(property) is { } cell &&
        linker.SyntaxOf(accessor) is ParameterSyntax or AccessorDeclarationSyntax { Body: null, ExpressionBody: null }
            ? cell
            : null;

    Component InstanceOf(IOperation operation) => operation switch
    {
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => Instances.This,
        IParameterReferenceOperation { Parameter: var parameter } => DeclarerOf(parameter).Instances.Arguments[parameter.Ordinal],
        IConversionOperation { Conversion: { IsImplicit: true, IsReference: true } } upcast => InstanceOf(upcast.Operand),
        _ => null,
    } ?? throw Unsupported(operation);

    Cell StateCell(Component instance, ISymbol member, IOperation use) =>
        instance.CellOf(member) ?? throw Uses($"'{member.KnownName()}', which is not part of the state", use);

    /// <summary>The instance that a member is called on, and the method that runs.</summary>
    (Component? Instance, IMethodSymbol Target) Resolve(IOperation? receiver, IMethodSymbol named, IOperation use)
    {
        if (!linker.HasSource(named))
            throw Obstructed(named, "has no source in this project", use.Syntax.GetLocation());
        if (receiver is null)
            return (null, named);

        var instance = InstanceOf(receiver);
        var searched = receiver.Syntax is BaseExpressionSyntax ? method.ContainingType.BaseType! : instance.Type;
        var target = (IMethodSymbol)named.OverrideIn(searched);
        if (instance.Type.IsValueType && !target.IsReadOnly && IsReadOnly(receiver))
            throw Uses($"'{target.KnownName()}' on a read-only struct, which copies the struct first", use);
        return (instance, target);
    }

    bool IsReadOnly(IOperation receiver) => receiver is IParameterReferenceOperation reference
        ? reference.Parameter.RefKind is not (RefKind.Ref or RefKind.Out)
        : method.IsReadOnly;

    Code Getter(IPropertyReferenceOperation property, Cell[]? result)
    {
        if (property.Property.IsIndexer || property.Property.Getter() is not { } named)
            throw Unsupported(property);
        var (instance, getter) = Resolve(property.Instance, named, property);
        if (BackingCell(instance, getter, linker) is { } cell)
            return () => cell.Value;
        return Invoke(Callee(getter, new Instances(instance, []), property.Syntax.GetLocation()), [], result);
    }

    Place PropertyPlace(IPropertyReferenceOperation property)
    {
        if (property.Property is { IsIndexer: true } or { RefKind: not RefKind.None })
            throw Unsupported(property);

        // A constructor may assign a property that has no setter, and thereby sets the backing field.
        if (property.Property.Setter() is not { } named)
            return new Place(PlaceOf(StateCell(InstanceOf(property.Instance ?? property), property.Property, property)).Write);

        var (instance, setter) = Resolve(property.Instance, named, property);
        if (BackingCell(instance, setter, linker) is { } cell)
            return new Place(PlaceOf(cell).Write);

        var callee = Callee(setter, new Instances(instance, [null]), property.Syntax.GetLocation());
        var argument = NewCells(1);
        return new Place(value =>
        {
            argument[0].Value = value;
            callee.Invoke(argument);
            return value;
        });
    }
}
