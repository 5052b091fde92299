using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary><c>new</c>, constructors and initializers.</summary>
internal sealed class Constructors(MethodTranslation translation) : Translator(translation)
{
    /// <summary>The constructor that <c>new()</c> or an implicit <c>base()</c> runs, where that takes no overload resolution.</summary>
    public static IMethodSymbol DefaultConstructor(INamedTypeSymbol type) =>
        type.InstanceConstructors.Where(constructor => CanBeChosen(constructor, type)).ToArray() is [{ Parameters.IsEmpty: true } only]
            ? only
            : throw new DeclinedException(type, "has a constructor with optional parameters, or none without parameters");

    // For a struct, new() never fills in optional arguments.
    static bool CanBeChosen(IMethodSymbol constructor, INamedTypeSymbol type) =>
        constructor.Parameters.All(parameter => !type.IsValueType && (parameter.IsOptional || parameter.IsParams));

    static bool IsZeroing(IMethodSymbol constructor) => constructor is { IsImplicitlyDeclared: true, ContainingType.IsValueType: true };

    /// <summary>The method may still set the read-only fields of its instance.</summary>
    public bool IsUnderWay => Lowered.Method is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true };

    /// <summary>Runs a constructor on blank storage. It must leave no array, queue or object null.</summary>
    public void Create(Storage instance, Func<Code> construct)
    {
        var collections = ((StructLayout)instance.Layout).Fields.Where(part => Layouts.HasCollections(part.Layout))
            .Select(part => instance.Part(part.Layout, part.Offset)).ToList();
        Steps.Assign(instance, Layouts.DefaultOf(instance.Layout));
        collections.ForEach(member => Steps.Emit(Aliases.IsCreated(member).Store(0, Zero)));
        Steps.Emit(construct());
        collections.ForEach(Aliases.RequireCreated);
    }

    public Code[] Creation(IObjectCreationOperation creation, Layout layout)
    {
        if (Layouts.IsAgent(layout))
        {
            throw Linker.Model.Shape.RefersToAgents && layout.Type.Role() == TypeRole.Template
                ? Here.Forbidden(
                    ModelProblemKind.BadReference, "creates an agent, but those of a system are fixed; take one as a parameter")
                : Here.UsesValueOf(layout.Type);
        }

        var constructor = creation.Constructor ?? throw Here.Unbound();
        var arguments = Calls.Arguments(creation.Arguments);
        var record = layout.Type.IsReferenceType ? ((NullableLayout)layout).Value : null;
        Code[] cells, presence = record is null ? [] : [One];
        if (arguments.Length == 0 && (IsZeroing(constructor) || !Source.HasSource(constructor)))
        {
            cells = Layouts.DefaultOf(layout);
        }
        else if ((record ?? layout) is StructLayout structure && IsPositional(constructor, structure))
        {
            var values = structure.Fields.Select(part => arguments[ParameterFor(part.Name, constructor).Ordinal]);
            cells = [.. presence, .. values.SelectMany(Steps.Read).Select(Steps.Storable)];
        }
        else
        {
            var storage = Steps.Stored([.. presence, .. Layouts.DefaultOf(record ?? layout)], layout);
            Steps.Emit(Calls.Call(constructor, storage, arguments)[0]);
            return Initialize(storage, creation.Initializer);
        }

        return creation.Initializer is null ? cells : Initialize(Steps.Stored(cells, layout), creation.Initializer);
    }

    static IParameterSymbol ParameterFor(string name, IMethodSymbol constructor) =>
        constructor.Parameters.First(parameter => parameter.Name == name);

    Binding ArgumentFor(string name, IMethodSymbol constructor) => Variables.BindingOf(ParameterFor(name, constructor));

    /// <summary>The constructor of a record that stores its arguments and nothing else.</summary>
    bool IsPositional(IMethodSymbol constructor, StructLayout layout) =>
        Source.HasSource(constructor) && Source.SyntaxOf(constructor) is RecordDeclarationSyntax
        && !constructor.ContainingType.HasStaticConstructor()
        && constructor.Parameters.All(parameter => parameter.RefKind == RefKind.None)
        && layout.Fields.All(part => Source.SyntaxOf(part.Declared) is ParameterSyntax);

    public Code Body(IMethodSymbol constructor)
    {
        if (IsZeroing(constructor))
            return Nothing;

        var syntax = constructor.IsImplicitlyDeclared ? null : Source.SyntaxOf(constructor);
        var declared = syntax is ConstructorDeclarationSyntax
            ? Variables.Bind(syntax) as IConstructorBodyOperation ?? throw Here.Unbound()
            : null;
        var chained = syntax switch
        {
            ConstructorDeclarationSyntax { Initializer: not null } =>
                (declared!.Initializer as IExpressionStatementOperation)?.Operation ?? declared,
            TypeDeclarationSyntax { BaseList.Types: [PrimaryConstructorBaseTypeSyntax basis, ..] } =>
                Variables.Bind(basis) ?? throw Here.Unbound(),
            _ => null,
        };
        Variables.DeclareParameters(constructor);
        RunInitializersAndBase(constructor, chained is null ? null : chained as IInvocationOperation ?? throw Here.Unsupported(chained));
        var body = declared is null ? null : declared.BlockBody ?? declared.ExpressionBody ?? throw Here.Unsupported(declared);
        return body is null ? Nothing : MethodBodies.Block(body);
    }

    void RunInitializersAndBase(IMethodSymbol constructor, IInvocationOperation? chained)
    {
        var type = constructor.ContainingType;
        var next = chained?.TargetMethod;
        if (next is null || !next.ContainingType.IsSameAs(type) || IsZeroing(next))
        {
            foreach (var member in type.GetMembers().Where(member => member is IFieldSymbol or IPropertySymbol && !member.IsStatic))
                RunInitializer(member, constructor);
        }

        if (next is null && type is { IsValueType: false, BaseType: { SpecialType: not SpecialType.System_Object } basis })
            next = DefaultConstructor(basis);
        Aliases.StartStatement();
        if (next is not null && next.ContainingType.SpecialType != SpecialType.System_Object && !IsZeroing(next))
            Steps.Emit(chained is null ? CallNext([]) : Here.At(chained, () => CallNext(Calls.Arguments(chained.Arguments))));

        Code CallNext(Binding[] arguments)
        {
            if (Source.HasSource(next) || !type.IsException())
                return Calls.Call(next, Variables.This, arguments)[0];
            Exceptions.RequirePlain(next);
            return Nothing;
        }
    }

    void RunInitializer(ISymbol member, IMethodSymbol constructor)
    {
        var type = constructor.ContainingType;
        if (member is IPropertySymbol && Source.SyntaxOf(member) is ParameterSyntax)
        {
            if (Source.SyntaxOf(constructor) is RecordDeclarationSyntax)
                Steps.Assign(Places.MemberOf(Variables.This, type, member), Steps.Read(ArgumentFor(member.Name, constructor)));
            return;
        }

        if (member.IsImplicitlyDeclared || GeneratedNames.IsGenerated(member) || Source.InitializerOf(member) is not { } syntax)
            return;
        if (type.InstanceFields().Any(part => part.Declared().IsSameAs(member) && part.IsMonitor()))
            return;
        var value = (Variables.Bind(syntax) as ISymbolInitializerOperation)?.Value
            ?? throw Here.Uses(Cursor.UnboundCode, member.SourceLocation());
        Steps.Emit(Here.At(value, () => Steps.Scoped(() =>
        {
            var storage = Places.MemberOf(Variables.This, type, member, isReplaced: true);
            if (storage.Layout is ArrayLayout or QueueLayout or KeyedLayout or ListLayout || Layouts.HoldsObjects(storage.Layout))
                Allocations.Replace(storage, value);
            else
                Steps.Assign(storage, Expressions.Evaluate(value));
        })));
    }

    public Code[] With(IWithOperation with, Layout layout)
    {
        var copy = Steps.Stored(Expressions.Cells(with.Operand), layout);
        Nullables.Dereference(copy);
        return Initialize(copy, with.Initializer);
    }

    Code[] Initialize(Storage storage, IObjectOrCollectionInitializerOperation? initializer)
    {
        RunObjectInitializer(storage, initializer);
        return Steps.Snapshot(storage);
    }

    public void RunObjectInitializer(Storage storage, IObjectOrCollectionInitializerOperation? initializer)
    {
        var outer = Variables.Initialized;
        Variables.Initialized = storage;
        foreach (var assignment in initializer?.Initializers ?? [])
            Steps.Emit(assignment is ISimpleAssignmentOperation ? Expressions.Effect(assignment) : throw Here.Unsupported(assignment));
        Variables.Initialized = outer;
    }
}
