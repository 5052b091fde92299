using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Instances of plain classes. Each lies in place in its only owner, so its class is known wherever it is used.</summary>
internal sealed class OwnedObjects(MethodTranslation translation) : Translator(translation)
{
    /// <summary>How many getters have led to another, which they could keep up forever.</summary>
    int getters;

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
        IObjectCreationOperation { Arguments: [var only] } creation when HandleField(creation) is not null =>
            Handle(creation, Objects.Bind(only.Value)),
        IObjectCreationOperation creation => Local(creation),
        IPropertyReferenceOperation { Instance: null, Property: var property } => Returned(property.Getter(), null, operation),
        IPropertyReferenceOperation { Instance: { } instance } read when Layouts.IsOwned(instance.Type) && !instance.IsBase() =>
            Read(Objects.Bind(instance), read),
        IPropertyReferenceOperation { Instance: { } owner, Arguments.IsEmpty: true, Property: var property }
            when !(property.IsVirtual || property.IsAbstract || property.IsOverride) && Properties.StoredIn(property, owner) is null =>
            Returned(property.Getter(), Places.ReceiverOf(owner), operation),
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
        if (Source.IsAutomatic(getter))
            return Places.MemberOf(owner, layout.Type, getter.AssociatedSymbol!);
        return Source.SyntaxOf(getter) is AccessorDeclarationSyntax && ResultOf(getter) is not null
            ? Call(owner, getter, [])
            : Returned(getter, Nullables.Dereference(owner), read);
    }

    /// <summary>The object that a method always returns, if that is its instance, a read-only field or a handle for one.</summary>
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
        bool isPlain = exits.TrueForAll(value => value is IInstanceReferenceOperation) || (exits is [{ } only] && IsFixed(only));
        return isPlain ? exits.FirstOrDefault() : null;

        bool IsFixed(IOperation value) => value switch
        {
            IInstanceReferenceOperation => true,
            IFieldReferenceOperation { Instance: IInstanceReferenceOperation, Field: var field } => field.IsReadOnly,
            IConversionOperation conversion => Objects.KeepsObject(conversion) && IsFixed(conversion.Operand),
            IObjectCreationOperation { Arguments: [var target] } creation => HandleField(creation) is not null && IsFixed(target.Value),
            _ => false,
        };

        static IOperation? FunctionAround(IOperation? part) =>
            part is null or IAnonymousFunctionOperation or ILocalFunctionOperation ? part : FunctionAround(part.Parent);
    }

    Binding Call(IInvocationOperation call, bool isAwaited)
    {
        if (call.Instance is not { } instance || instance.IsBase() || !Layouts.IsOwned(instance.Type))
            throw Here.Unsupported(call);
        var self = Objects.Bind(instance);
        var method = Dispatch(LayoutIn(self) ?? throw Here.Unsupported(call), call.TargetMethod);
        var result = Call(self, method, Calls.Arguments(call.Arguments));
        if (isAwaited)
            Aliases.NoteAwait();
        return result;
    }

    Binding Call(Binding self, IMethodSymbol method, Binding[] arguments)
    {
        var result = ResultOf(method)
            ?? throw Here.Obstructed(method, "returns an object other than 'this', a read-only field or a handle for one");
        Steps.Emit(Calls.CallOn(self, method.ContainingType, method, arguments)[0]);
        return Follow(result, Nullables.Dereference(self), method);
    }

    // No procedure can return an object, so the getter must do nothing but name one.
    Binding Returned(IMethodSymbol? getter, Binding? self, IOperation use)
    {
        if (getter is null || Source.FindObstacle(getter) is not null || Source.SyntaxOf(getter) is not { } syntax
            || Variables.Bind(syntax) is not IBlockOperation { Operations: [IReturnOperation { ReturnedValue: { } value }] })
        {
            throw Here.Unsupported(use);
        }

        return Follow(value, self, getter);
    }

    /// <summary>The object that an expression in another method names.</summary>
    Binding Follow(IOperation part, Binding? self, IMethodSymbol method) => part switch
    {
        IConversionOperation conversion when Objects.KeepsObject(conversion) => Follow(conversion.Operand, self, method),
        IInstanceReferenceOperation when self is not null => self,
        IFieldReferenceOperation { Instance: { } owner } field => Places.MemberOf(Follow(owner, self, method), owner.Type!, field.Field),
        IPropertyReferenceOperation { Instance: { } owner } read
            when Layouts.IsOwned(owner.Type) && !owner.IsBase() && !method.ContainingType.IsGenericType && ++getters < Limits.Generations =>
            Read(Follow(owner, self, method), read),
        IObjectCreationOperation { Arguments: [var only] } creation when HandleField(creation) is not null =>
            Handle(creation, Follow(only.Value, self, method)),
        IObjectCreationOperation { Arguments.IsEmpty: true, Initializer: null } creation when !method.ContainingType.IsGenericType =>
            Local(creation),
        _ => throw Here.Obstructed(method, "computes an object"),
    };

    /// <summary>A handle, such as the releaser of a lock, has one field and that is another's object. So it lies where that does.</summary>
    Storage Handle(IObjectCreationOperation creation, Binding target)
    {
        var (field, storage) = (HandleField(creation)!, (Storage)Aliases.Keep(target));
        return storage with { Layout = new ObjectLayout(creation.Type!, [new FieldReading(field.SourceName(), field, storage.Layout, 0)]) };
    }

    /// <summary>The only field of the new instance, if its constructor does nothing but put an object there; otherwise null.</summary>
    IFieldSymbol? HandleField(IObjectCreationOperation creation)
    {
        if (creation is not { Type: INamedTypeSymbol { IsGenericType: false } type, Initializer: null }
            || creation.Constructor is not { Parameters: [var parameter] } constructor
            || type.SelfAndBases().Count() > 1 || type.InstanceFields().ToList() is not [var field]
            || !Layouts.IsOwned(field.Type) || Source.FindObstacle(constructor) is not null)
        {
            return null;
        }

        var syntax = Source.SyntaxOf(constructor) as ConstructorDeclarationSyntax;
        var stored = syntax is null ? Source.InitializerOf(field.Declared()) : null;
        var body = syntax is { Initializer: null } ? Variables.Bind(syntax) as IConstructorBodyOperation : null;
        bool isPlain = parameter.IsSameAs(field.CapturedParameter())
            || (field.IsReadOnly && stored?.Value is IdentifierNameSyntax name && name.Identifier.ValueText == parameter.Name)
            || (Source.InitializerOf(field.Declared()) is null
                && (body?.BlockBody ?? body?.ExpressionBody)?.Operations is [IExpressionStatementOperation { Operation: var only }]
                && only is ISimpleAssignmentOperation { Target: IFieldReferenceOperation target, Value: IParameterReferenceOperation }
                && target is { Instance: IInstanceReferenceOperation, Field.IsReadOnly: true });
        return isPlain ? field : null;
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
