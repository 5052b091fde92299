using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    /// <summary>The struct whose object initializer is being lowered.</summary>
    Storage? initialized;

    static bool IsBase(IOperation? instance) => instance?.Syntax is BaseExpressionSyntax;

    Binding InstanceOf(IInstanceReferenceOperation instance) => instance.ReferenceKind switch
    {
        InstanceReferenceKind.ContainingTypeInstance => This,
        InstanceReferenceKind.ImplicitReceiver when initialized is not null => initialized,
        _ => throw Unsupported(instance),
    };

    /// <summary>Evaluates what stands before a dot.</summary>
    Binding ReceiverOf(IOperation instance) => instance switch
    {
        IInstanceReferenceOperation self => InstanceOf(self),
        { Type: { } type } when IsObject(type) => BindObject(instance),
        _ when layouts.Of(instance.Type) is ScalarLayout layout => Hold(Evaluate(instance), layout),
        _ => TryLocate(instance) ?? At(instance, () => TryPeekAt(instance)) ?? (Binding)new Copy(LayoutOf(instance), Evaluate(instance)),
    };

    /// <summary>The storage of a value that C# would copy out of an automatic property or a queue.</summary>
    Storage? TryPeekAt(IOperation operation)
    {
        var storage = operation switch
        {
            IPropertyReferenceOperation { Instance: { } instance } read when StoredIn(read.Property, instance) is { } member =>
                MemberOf(ReceiverOf(instance), instance.Type!, member),
            IInvocationOperation { TargetMethod.Name: "Peek", Instance: { Type: { } type } queue } when type.IsQueue() =>
                HeadOf(CollectionOf(queue)),
            _ => null,
        };
        return storage is null ? null : storage with { Access = Access.Transient };
    }

    /// <summary>The member whose storage a getter returns, whichever template the instance has; null if it may do more.</summary>
    ISymbol? StoredIn(IPropertySymbol property, IOperation instance)
    {
        if (property.Getter() is not { } named || !source.HasSource(named) || TopologyMembers.Recognise(named) is not null)
            return null;
        var types = linker.Model.Components.Select(component => component.Type).Where(type => type.IsA(instance.Type!));
        var getter = IsBase(instance) ? (IMethodSymbol)named.OverrideIn((INamedTypeSymbol)instance.Type!) : named;
        if (!IsBase(instance) && types.Any(type => !named.OverrideIn(type).IsSameAs(named)))
            return null;
        if (source.IsAutomatic(getter))
            return getter.AssociatedSymbol;

        // No procedure can return an array or a queue, so this is the one way to expose a private one.
        return IsCollection(property.Type) && source.SyntaxOf(getter) is { } syntax
            && Bind(syntax) is IBlockOperation { Operations: [IReturnOperation { ReturnedValue: { } value }] }
            && Unconverted(value) is IFieldReferenceOperation { Instance: IInstanceReferenceOperation } field
                ? field.Field
                : null;
    }

    Code[] Property(IPropertyReferenceOperation property)
    {
        if (property.Instance is { } instance && property.Arguments.IsEmpty && !IsBase(instance))
        {
            if (!source.HasSource(property.Property) && !IsCollection(instance.Type!) && layouts.Of(instance.Type) is null)
                throw Obstructed(property.Property, "has no source in this project");
            return Get(ReceiverOf(instance), instance.Type!, property.Property);
        }

        return PropertyTarget(property, isAssigned: false).Read();
    }

    /// <summary>Reads a field or a property, or calls a method without parameters.</summary>
    Code[] Get(Binding owner, ITypeSymbol type, ISymbol member)
    {
        if (owner is Copy { Layout: StructLayout structure } copy && Layouts.PartOf(structure.Fields, member) is { } part
            && (member is not IPropertySymbol stored || (stored.Getter() is { } getter && source.IsAutomatic(getter))))
        {
            return Slice(copy.Cells, part);
        }

        return member switch
        {
            _ when TopologyMembers.Recognise(member) is { } fact && owner is Known agent => [TopologyFact(fact, agent.Value)],
            _ when !source.HasSource(member) && LibraryProperty(owner, member) is { } cells => cells,
            IFieldSymbol { HasConstantValue: true } field when Scalar.TryRead(field.ConstantValue, out long? value) => [new Number(value)],
            IFieldSymbol { IsStatic: true } field => StaticField(field),
            IFieldSymbol => Read(MemberOf(owner, type, member)),
            _ => CallOn(owner, type, member as IMethodSymbol ?? (member as IPropertySymbol)?.Getter() ?? throw Uses(UnboundCode), []),
        };
    }

    Code[]? LibraryProperty(Binding owner, ISymbol member)
    {
        bool isOfNullable = member.ContainingType.IsNullableValue();
        return (member.Name, owner) switch
        {
            ("Length" or "LongLength" or "Count", Storage { Layout: ArrayLayout array }) => [new Number(array.Length)],
            ("Count", Storage { Layout: QueueLayout } queue) => [queue.Load()],
            ("HasValue", _) when isOfNullable => [IsPresent(owner, member.ContainingType)],
            ("Value", _) when isOfNullable => ValueOf(Read(owner), LayoutOf(member.ContainingType)),
            _ => null,
        };
    }

    Target PropertyTarget(IPropertyReferenceOperation reference, bool isAssigned)
    {
        var (property, instance) = (reference.Property, reference.Instance);
        if (!source.HasSource(property))
            throw Obstructed(property, "has no source in this project");
        if (property.RefKind != RefKind.None)
            throw Obstructed(property, "returns a reference");

        if (isAssigned && property is { SetMethod.IsReadOnly: true, GetMethod.IsReadOnly: false })
            throw Obstructed(property, "may change its struct when it is read, but not when it is set");

        var layout = LayoutOf(reference);
        var named = (isAssigned ? property.Setter() : null) ?? property.Getter() ?? throw Unsupported(reference);
        var receiver = CallReceiver(instance, named, reference.Arguments);
        var indexes = Arguments(reference.Arguments);
        return new Target(layout, () => Run(property.Getter(), indexes), cells =>
        {
            // A constructor may assign a property that has no setter, and thereby sets the backing field.
            if (property.Setter() is null && receiver() is { } owner)
                return Write(MemberOf(owner, instance!.Type!, property), cells);
            cells = Pin(cells, layout);
            Emit(Run(property.Setter(), [.. indexes, Hold(cells, layout)])[0]);
            return cells;
        });

        Code[] Run(IMethodSymbol? accessor, Binding[] arguments) =>
            CallOn(receiver(), instance?.Type, accessor ?? throw Unsupported(reference), arguments, IsBase(instance));
    }

    Code[] Initialize(Storage storage, IObjectOrCollectionInitializerOperation? initializer)
    {
        var outer = initialized;
        initialized = storage;
        foreach (var assignment in initializer?.Initializers ?? [])
            Emit(assignment is ISimpleAssignmentOperation ? Effect(assignment) : throw Unsupported(assignment));
        initialized = outer;
        return Snapshot(storage);
    }
}
