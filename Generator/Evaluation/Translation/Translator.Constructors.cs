using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    /// <summary>The constructor that <c>new()</c> or an implicit <c>base()</c> runs, where that takes no overload resolution.</summary>
    public static IMethodSymbol DefaultConstructor(INamedTypeSymbol type) =>
        type.InstanceConstructors.Where(constructor => CanBeChosen(constructor, type)).ToArray() is [{ Parameters.IsEmpty: true } only]
            ? only
            : throw new DeclinedException(type, "has a constructor with optional parameters, or none without parameters");

    // For a struct, new() never fills in optional arguments.
    static bool CanBeChosen(IMethodSymbol constructor, INamedTypeSymbol type) =>
        constructor.Parameters.All(parameter => !type.IsValueType && (parameter.IsOptional || parameter.IsParams));

    Code Constructor()
    {
        Function.Size = new SyntaxSize(Nodes: 1, Depth: 1);
        if (method.IsImplicitlyDeclared && method.ContainingType.IsValueType)
            return Nothing;

        switch (method.IsImplicitlyDeclared ? null : linker.SyntaxOf(method))
        {
            case null:
            case TypeDeclarationSyntax type
                when method.Parameters.IsEmpty && type.BaseList?.Types is not [PrimaryConstructorBaseTypeSyntax, ..]:
                return Sequence([.. Initializers(), DefaultBaseCall()]);
            case ConstructorDeclarationSyntax syntax when Bind(syntax) is IConstructorBodyOperation body:
                var start = syntax.Initializer is null ? Sequence([.. Initializers(), DefaultBaseCall()]) : ChainedCall(body);
                return Sequence([start, Statement(body.BlockBody ?? body.ExpressionBody ?? throw Unsupported(body))]);
            default:
                throw new DeclinedException(method, "is a primary constructor with arguments");
        }
    }

    Code ChainedCall(IConstructorBodyOperation body)
    {
        if (body.Initializer is not IExpressionStatementOperation { Operation: IInvocationOperation call })
            throw Unsupported(body.Initializer ?? body);

        var owner = call.TargetMethod.ContainingType;
        if (owner.IsSameAs(method.ContainingType))
            return Invocation(call, null);
        return Sequence([.. Initializers(), owner.SpecialType == SpecialType.System_Object ? Nothing : Invocation(call, null)]);
    }

    Code DefaultBaseCall()
    {
        if (method.ContainingType is not { IsValueType: false, BaseType: { SpecialType: not SpecialType.System_Object } baseType })
            return Nothing;
        var callee = Callee(DefaultConstructor(baseType), new Instances(Instances.This, []), method.SourceLocation());
        return () => callee.Invoke([]);
    }

    List<Code> Initializers()
    {
        var steps = new List<Code>();
        foreach (var member in method.ContainingType.GetMembers())
        {
            if (member.IsStatic || member.IsImplicitlyDeclared || member is not (IFieldSymbol or IPropertySymbol or IEventSymbol))
                continue;

            var syntax = InitializerOf(member) ?? InitializerOf((member as IPropertySymbol)?.PartialImplementationPart);
            if (syntax is null)
                continue;
            if (Instances.This!.CellOf(member) is not { } cell || Bind(syntax) is not ISymbolInitializerOperation initializer)
                throw Uses($"the initializer of '{member.Name}'", syntax.GetLocation());
            var value = Value(initializer.Value);
            steps.Add(() => cell.Value = value());
        }

        return steps;
    }

    EqualsValueClauseSyntax? InitializerOf(ISymbol? member) => (member is null ? null : linker.SyntaxOf(member)) switch
    {
        VariableDeclaratorSyntax variable => variable.Initializer,
        PropertyDeclarationSyntax property => property.Initializer,
        _ => null,
    };
}
