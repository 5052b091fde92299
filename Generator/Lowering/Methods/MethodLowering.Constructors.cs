using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    /// <summary>The constructor that <c>new()</c> or an implicit <c>base()</c> runs, where that takes no overload resolution.</summary>
    static IMethodSymbol DefaultConstructor(INamedTypeSymbol type) =>
        type.InstanceConstructors.Where(constructor => CanBeChosen(constructor, type)).ToArray() is [{ Parameters.IsEmpty: true } only]
            ? only
            : throw new DeclinedException(type, "has a constructor with optional parameters, or none without parameters");

    // For a struct, new() never fills in optional arguments.
    static bool CanBeChosen(IMethodSymbol constructor, INamedTypeSymbol type) =>
        constructor.Parameters.All(parameter => !type.IsValueType && (parameter.IsOptional || parameter.IsParams));

    static bool IsZeroing(IMethodSymbol constructor) => constructor is { IsImplicitlyDeclared: true, ContainingType.IsValueType: true };

    Code[] Creation(IObjectCreationOperation creation, Layout layout)
    {
        if (Layouts.IsAgent(layout))
        {
            throw linker.Model.Shape.RefersToAgents && layout.Type.Role() == TypeRole.Template
                ? Forbidden(ModelProblemKind.BadReference, "creates an agent, but those of a system are fixed; take one as a parameter")
                : Uses(ValueOfType(layout.Type));
        }

        var constructor = creation.Constructor ?? throw Uses(UnboundCode);
        var arguments = Arguments(creation.Arguments);
        Code[] cells;
        if (arguments.Length == 0 && (IsZeroing(constructor) || !source.HasSource(constructor)))
        {
            cells = Layouts.DefaultOf(layout);
        }
        else if (layout is StructLayout structure && IsPositional(constructor, structure))
        {
            var values = structure.Fields.Select(part => arguments[ParameterFor(part.Name, constructor).Ordinal]);
            cells = [.. values.SelectMany(Read).Select(Storable)];
        }
        else
        {
            var storage = Stored(Layouts.DefaultOf(layout), layout);
            Emit(Call(constructor, storage, arguments)[0]);
            return Initialize(storage, creation.Initializer);
        }

        return creation.Initializer is null ? cells : Initialize(Stored(cells, layout), creation.Initializer);
    }

    static IParameterSymbol ParameterFor(string name, IMethodSymbol constructor) =>
        constructor.Parameters.First(parameter => parameter.Name == name);

    /// <summary>The constructor of a record that stores its arguments and nothing else.</summary>
    bool IsPositional(IMethodSymbol constructor, StructLayout layout) =>
        source.HasSource(constructor) && source.SyntaxOf(constructor) is RecordDeclarationSyntax
        && !constructor.ContainingType.HasStaticConstructor()
        && constructor.Parameters.All(parameter => parameter.RefKind == RefKind.None)
        && layout.Fields.All(part => source.SyntaxOf(part.Declared) is ParameterSyntax);

    Code Constructor(IMethodSymbol constructor)
    {
        if (IsZeroing(constructor))
            return Nothing;

        // Initializers may assign parameters too, and are bound later.
        assigned.UnionWith(constructor.Parameters);
        var syntax = constructor.IsImplicitlyDeclared ? null : source.SyntaxOf(constructor);
        var declared = syntax is ConstructorDeclarationSyntax ? Bind(syntax) as IConstructorBodyOperation ?? throw Uses(UnboundCode) : null;
        var chained = syntax switch
        {
            ConstructorDeclarationSyntax { Initializer: not null } =>
                (declared!.Initializer as IExpressionStatementOperation)?.Operation ?? declared,
            TypeDeclarationSyntax { BaseList.Types: [PrimaryConstructorBaseTypeSyntax basis, ..] } =>
                Bind(basis) ?? throw Uses(UnboundCode),
            _ => null,
        };
        DeclareParameters(constructor);
        RunInitializersAndBase(constructor, chained is null ? null : chained as IInvocationOperation ?? throw Unsupported(chained));
        return declared is null ? Nothing : MethodBody(declared.BlockBody ?? declared.ExpressionBody ?? throw Unsupported(declared));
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
        reached.Clear();
        if (next is not null && next.ContainingType.SpecialType != SpecialType.System_Object && !IsZeroing(next))
            Emit(chained is null ? Call(next, This, [])[0] : At(chained, () => Call(next, This, Arguments(chained.Arguments))[0]));
    }

    void RunInitializer(ISymbol member, IMethodSymbol constructor)
    {
        var type = constructor.ContainingType;
        if (member is IPropertySymbol && source.SyntaxOf(member) is ParameterSyntax)
        {
            if (source.SyntaxOf(constructor) is RecordDeclarationSyntax)
                Assign(MemberOf(This, type, member), Read(BindingOf(ParameterFor(member.Name, constructor))));
            return;
        }

        if (member.IsImplicitlyDeclared || GeneratedNames.IsGenerated(member) || source.InitializerOf(member) is not { } syntax)
            return;
        var value = (Bind(syntax) as ISymbolInitializerOperation)?.Value ?? throw Uses(UnboundCode, member);
        Emit(At(value, () => Scoped(() =>
        {
            var storage = MemberOf(This, type, member, isReplaced: true);
            if (storage.Layout is ArrayLayout or QueueLayout)
                Replace(storage, value);
            else
                Assign(storage, Evaluate(value));
        })));
    }
}
