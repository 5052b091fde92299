using PiisDsl.Generator.Lowering.Translation.Library;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Reads members, and runs the accessors of properties and indexers.</summary>
internal sealed class Properties(MethodTranslation translation) : Translator(translation)
{
    /// <summary>The member whose storage a getter returns, whichever template the instance has; null if it may do more.</summary>
    public ISymbol? StoredIn(IPropertySymbol property, IOperation instance)
    {
        if (property.Getter() is not { } named || !Source.HasSource(named) || TopologyMembers.Recognise(named) is not null)
            return null;
        if (Layouts.IsOwned(instance.Type) && (named.IsVirtual || named.IsAbstract || named.IsOverride))
            return null;
        var types = Linker.Model.Components.Select(component => component.Type).Where(type => type.IsA(instance.Type!));
        var getter = instance.IsBase() ? (IMethodSymbol)named.OverrideIn((INamedTypeSymbol)instance.Type!) : named;
        if (!instance.IsBase() && types.Any(type => !named.OverrideIn(type).IsSameAs(named)))
            return null;
        if (Source.IsAutomatic(getter))
            return getter.AssociatedSymbol;

        // No procedure can return an array, a queue or an object, so this is the one way to expose a private one.
        return (Objects.IsCollection(property.Type) || Layouts.IsOwned(property.Type)) && Source.SyntaxOf(getter) is { } syntax
            && Variables.Bind(syntax) is IBlockOperation { Operations: [IReturnOperation { ReturnedValue: { } value }] }
            && value.Unconverted() is IFieldReferenceOperation { Instance: IInstanceReferenceOperation } field
                ? field.Field
                : null;
    }

    public Code[] Read(IPropertyReferenceOperation property)
    {
        if (property is { Property.Name: "Count", Instance: { } part } && Dictionaries.OwnerOf(part) is { } dictionary)
            return [Collections.Count(Objects.CollectionOf(dictionary))];
        if (property.Instance is { } instance && property.Arguments.IsEmpty && !instance.IsBase())
        {
            if (!Source.HasSource(property.Property) && !Objects.IsCollection(instance.Type!) && Layouts.Of(instance.Type) is null)
                throw Here.LacksSource(property.Property);
            return Get(Places.ReceiverOf(instance), instance.Type!, property.Property);
        }

        return TargetOf(property, isAssigned: false).Read();
    }

    /// <summary>Reads a field or a property, or calls a method without parameters.</summary>
    public Code[] Get(Binding owner, ITypeSymbol type, ISymbol member)
    {
        if (Nullables.Dereference(owner) is Copy { Layout: StructLayout structure } copy
            && Layouts.PartOf(structure.Fields, member) is { } part
            && (member is not IPropertySymbol stored || (stored.Getter() is { } getter && Source.IsAutomatic(getter))))
        {
            return Slice(copy.Cells, part);
        }

        return member switch
        {
            _ when TopologyMembers.Recognise(member) is { } fact && owner is Known agent => [Agents.TopologyFact(fact, agent.Value)],
            _ when !Source.HasSource(member) && LibraryProperty(owner, member) is { } cells => cells,
            IFieldSymbol { HasConstantValue: true } field when Scalar.TryRead(field.ConstantValue, out long? value) => [new Number(value)],
            IFieldSymbol { IsStatic: true } field => StaticFields.Read(field),
            IFieldSymbol => Steps.Read(Places.MemberOf(owner, type, member)),
            _ => Calls.CallOn(owner, type, member as IMethodSymbol ?? (member as IPropertySymbol)?.Getter() ?? throw Here.Unbound(), []),
        };
    }

    Code[]? LibraryProperty(Binding owner, ISymbol member)
    {
        bool isOfNullable = member.ContainingType.IsNullableValue();
        return (member.Name, owner) switch
        {
            ("Length" or "LongLength" or "Count", Storage { Layout: ArrayLayout array }) => [new Number(array.Length)],
            ("Count", Storage { Layout: QueueLayout } queue) => [queue.Load()],
            ("Count", Storage { Layout: KeyedLayout or ListLayout } collection) => [Collections.Count(collection)],
            ("Key" or "Value", _) when member.ContainingType.IsPair() =>
                Slice(Steps.Read(owner), ((StructLayout)Here.LayoutOf(member.ContainingType)).Fields[member.Name == "Key" ? 0 : 1]),
            ("HasValue", _) when isOfNullable => [Nullables.IsPresent(owner, member.ContainingType)],
            ("Value", _) when isOfNullable => Nullables.ValueOf(Steps.Read(owner), Here.LayoutOf(member.ContainingType)),
            _ => null,
        };
    }

    public Target TargetOf(IPropertyReferenceOperation reference, bool isAssigned)
    {
        var (property, instance) = (reference.Property, reference.Instance);
        if (!Source.HasSource(property))
            throw Here.LacksSource(property);
        if (property.RefKind != RefKind.None)
            throw Here.Obstructed(property, "returns a reference");

        if (isAssigned && property is { SetMethod.IsReadOnly: true, GetMethod.IsReadOnly: false })
            throw Here.Obstructed(property, "may change its struct when it is read, but not when it is set");

        var layout = Here.LayoutOf(reference);
        var named = (isAssigned ? property.Setter() : null) ?? property.Getter() ?? throw Here.Unsupported(reference);
        var receiver = Calls.Receiver(instance, named, reference.Arguments);
        var indexes = Calls.Arguments(reference.Arguments);
        return new Target(layout, () => Run(property.Getter(), indexes), cells =>
        {
            // A constructor may assign a property that has no setter, and thereby sets the backing field.
            if (property.Setter() is null && receiver() is { } owner)
                return Steps.Write(Places.MemberOf(owner, instance!.Type!, property), cells);
            cells = Steps.Pin(cells, layout);
            Steps.Emit(Run(property.Setter(), [.. indexes, Steps.Hold(cells, layout)])[0]);
            return cells;
        });

        Code[] Run(IMethodSymbol? accessor, Binding[] arguments) =>
            Calls.CallOn(receiver(), instance?.Type, accessor ?? throw Here.Unsupported(reference), arguments, instance.IsBase());
    }

    public Code[] UseBackingField(Binding owner, ITypeSymbol type, IMethodSymbol accessor, Binding[] arguments)
    {
        var storage = Places.MemberOf(owner, type, accessor.AssociatedSymbol!);
        return arguments is [var value] ? [Consume(Steps.Write(storage, Steps.Read(value)), storage.Layout)] : Steps.Read(storage);
    }
}
