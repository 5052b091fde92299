using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Instances of plain classes. Each lies in place in its only owner, so its class is known wherever it is used.</summary>
internal sealed class OwnedObjects(MethodTranslation translation) : Translator(translation)
{
    /// <summary>The layout of the object in some storage, whether or not that may be null.</summary>
    public static ObjectLayout? LayoutIn(Binding? binding) => (binding as Storage)?.Layout switch
    {
        NullableLayout nullable => nullable.Value as ObjectLayout,
        var other => other as ObjectLayout,
    };

    /// <summary>What a call of a virtual method, or of one of an interface, runs on an object.</summary>
    public IMethodSymbol Dispatch(ObjectLayout target, IMethodSymbol named)
    {
        if (named.IsGenericMethod && (named.IsVirtual || named.IsAbstract || named.IsOverride))
            throw Here.Obstructed(named, "is both generic and virtual");
        var type = (INamedTypeSymbol)target.Type;
        var method = Lowered.Types.Apply(named);
        return (IMethodSymbol)(type.FindImplementationForInterfaceMember(method) ?? method).OverrideIn(type);
    }

    /// <summary>Finds the object that an expression means.</summary>
    public Binding Bind(IOperation operation) => operation switch
    {
        _ when operation.IsNullLiteral() || operation is IDefaultValueOperation => Absent(operation),
        IObjectCreationOperation creation => Local(creation),
        IPropertyReferenceOperation { Instance: null, Property: var property } => Returned(property.Getter(), null, operation),
        IPropertyReferenceOperation { Instance: { } instance } read when Layouts.IsOwned(instance.Type) && !instance.IsBase() =>
            Read(Objects.Bind(instance), read),
        IInvocationOperation call => Call(call, isAwaited: false),
        IAwaitOperation { Operation: IInvocationOperation call } => Call(call, isAwaited: true),
        _ => Places.TryLocate(operation) ?? Places.TryPeekAt(operation) ?? throw Here.Unsupported(operation),
    };

    /// <summary>The object, array or queue that a property of an object gives.</summary>
    public Binding Read(Binding owner, IPropertyReferenceOperation read)
    {
        if (LayoutIn(owner) is not { } layout || !read.Arguments.IsEmpty || read.Property.Getter() is not { } named)
            throw Here.Unsupported(read);
        var getter = Dispatch(layout, named);
        return Source.IsAutomatic(getter)
            ? Places.MemberOf(owner, layout.Type, getter.AssociatedSymbol!)
            : Returned(getter, Nullables.Dereference(owner), read);
    }

    /// <summary>The object that a method always returns, if that is its own instance or a read-only field of it; otherwise null.</summary>
    public IOperation? ResultOf(IMethodSymbol method)
    {
        bool passesTaskOn = method.ReturnType.IsTask() && !method.IsAsync;
        if (!Layouts.IsOwned(method.ResultType()) || passesTaskOn || !Source.HasSource(method)
            || Source.SyntaxOf(method) is not { } syntax)
        {
            return null;
        }

        var exits = Variables.Bind(syntax)?.Descendants().OfType<IReturnOperation>()
            .Where(exit => FunctionAround(exit) is null).Select(exit => exit.ReturnedValue?.Unconverted()).ToList() ?? [];
        return exits.TrueForAll(value => value is IInstanceReferenceOperation)
            || exits is [IFieldReferenceOperation { Instance: IInstanceReferenceOperation, Field.IsReadOnly: true }]
            ? exits.FirstOrDefault()
            : null;

        static IOperation? FunctionAround(IOperation? part) =>
            part is null or IAnonymousFunctionOperation or ILocalFunctionOperation ? part : FunctionAround(part.Parent);
    }

    Binding Call(IInvocationOperation call, bool isAwaited)
    {
        if (call.Instance is not { } instance || instance.IsBase() || !Layouts.IsOwned(instance.Type))
            throw Here.Unsupported(call);
        var self = Objects.Bind(instance);
        var method = Dispatch(LayoutIn(self) ?? throw Here.Unsupported(call), call.TargetMethod);
        var result = ResultOf(method) ?? throw Here.Obstructed(method, "returns an object other than 'this' or a read-only field");
        Steps.Emit(Calls.CallOn(self, instance.Type, method, Calls.Arguments(call.Arguments))[0]);
        if (isAwaited)
            Aliases.NoteAwait();
        return result is IFieldReferenceOperation { Field: var field } ? Places.MemberOf(self, instance.Type!, field) : self;
    }

    // No procedure can return an object, so the getter must do nothing but name one.
    Binding Returned(IMethodSymbol? getter, Binding? self, IOperation use)
    {
        if (getter is null || Source.FindObstacle(getter) is not null || Source.SyntaxOf(getter) is not { } syntax
            || Variables.Bind(syntax) is not IBlockOperation { Operations: [IReturnOperation { ReturnedValue: { } value }] })
        {
            throw Here.Unsupported(use);
        }

        return Follow(value);

        Binding Follow(IOperation part) => part switch
        {
            IConversionOperation conversion when Objects.KeepsObject(conversion) => Follow(conversion.Operand),
            IInstanceReferenceOperation when self is not null => self,
            IFieldReferenceOperation { Instance: { } owner } field => Places.MemberOf(Follow(owner), owner.Type!, field.Field),
            IObjectCreationOperation { Arguments.IsEmpty: true, Initializer: null } creation when !getter.ContainingType.IsGenericType =>
                Local(creation),
            _ => throw Here.Obstructed(getter, "computes an object"),
        };
    }

    Storage Absent(IOperation operation)
    {
        var layout = new NullableLayout(operation.Type!, Layouts.OfLocalObject(operation.Type!) ?? throw Here.Unsupported(operation));
        return Steps.Stored(Layouts.DefaultOf(layout), layout);
    }

    /// <summary>A new object that only this method and those that it calls can see.</summary>
    Storage Local(IObjectCreationOperation creation)
    {
        var storage = Steps.Temporary(Layouts.OfLocalObject(creation.Type!) ?? throw Here.Unsupported(creation));
        Construct(storage, creation);
        return storage;
    }

    /// <summary>Puts new objects, or null, in place of the old ones.</summary>
    public void Create(Storage target, IOperation value)
    {
        switch (value, target.Layout)
        {
            case (_, NullableLayout) when value.IsNullLiteral():
                Steps.Assign(target, Layouts.DefaultOf(target.Layout));
                break;
            case (IConversionOperation { OperatorMethod: null, Conversion.IsImplicit: true } conversion, _):
                Create(target, conversion.Operand);
                break;
            case (IObjectCreationOperation creation, NullableLayout { Value: ObjectLayout inner }):
                Construct(target.Part(inner, 1), creation);
                Steps.Assign(target.Part(Layouts.Boolean, 0), One);
                break;
            case (IObjectCreationOperation creation, ObjectLayout):
                Construct(target, creation);
                break;
            case (_, ArrayLayout array)
                when Here.Context.IsCreating && Allocations.ElementsOf(value) is { } all && all.Count == array.Length:
                for (int index = 0; index < all.Count; index++)
                    Create(target.Element(array.Element, 0, new Number(index)), all[index]);
                break;
            default:
                throw Here.Uses("an object that is not plainly new, although each has one owner", value.Syntax.GetLocation());
        }
    }

    // The new object overwrites the old one while it is made, so nothing that makes it may be able to see the old one.
    void Construct(Storage target, IObjectCreationOperation creation)
    {
        if (!Lowered.Types.Apply(creation.Type!).IsSameAs(target.Layout.Type))
            throw Here.Uses($"another class in place of '{target.Layout.Type.ShortName()}'", creation.Syntax.GetLocation());
        var arguments = Calls.Arguments(creation.Arguments);
        var assignments = creation.Initializer?.Initializers ?? [];
        bool isSelfContained = creation.Arguments.All(argument => IsPlainValue(argument.Parameter!))
            && assignments.All(part => part is ISimpleAssignmentOperation { Value.ConstantValue.HasValue: true });
        if (!isSelfContained && !Here.Context.IsConstructor)
            throw Here.Uses("an object that is made from more than plain values", creation.Syntax.GetLocation());

        var outer = Here.Context;
        Here.Context = outer with { IsCreating = true };
        Steps.Emit(Exceptions.OutOfReach(() => Steps.Scoped(() =>
        {
            Constructors.Create(target, () => Calls.Call(creation.Constructor ?? throw Here.Unbound(), target, arguments)[0]);
            Constructors.RunObjectInitializer(target, creation.Initializer);
        })));
        Here.Context = outer;
    }

    bool IsPlainValue(IParameterSymbol parameter) =>
        parameter.RefKind == RefKind.None && Layouts.Of(parameter.Type) is { } layout
        && Flattening.OfChoice("", layout).All(cell => cell.Domain is not ReferenceDomain);
}
