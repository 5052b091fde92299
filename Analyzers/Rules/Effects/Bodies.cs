using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Analyzers.Effects;

/// <summary>Finds the code of members whose source is in this compilation.</summary>
internal sealed class Bodies(Compilation compilation, CancellationToken cancellation)
{
    readonly Dictionary<SyntaxTree, SemanticModel> models = [];

    /// <summary>A field, or an auto-property whose declaration is at hand.</summary>
    public static bool IsStored(ISymbol member) =>
        member is IFieldSymbol
        || (member is IPropertySymbol { DeclaringSyntaxReferences.IsEmpty: false } property && property.IsAutoProperty());

    /// <summary>A method's body, or the initializer of a field or a property.</summary>
    public IOperation? Of(ISymbol member)
    {
        var definition = member.OriginalDefinition;
        var reference = ((definition as IMethodSymbol)?.PartialImplementationPart ?? definition).DeclaringSyntaxReferences.FirstOrDefault();
        if (reference is null || !compilation.ContainsSyntaxTree(reference.SyntaxTree))
            return null;

        var declaration = reference.GetSyntax(cancellation);
        var code = declaration switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or ArrowExpressionClauseSyntax => declaration,
            _ => null,
        };
        if (code is null)
            return null;
        if (!models.TryGetValue(code.SyntaxTree, out var model))
            models[code.SyntaxTree] = model = compilation.GetSemanticModel(code.SyntaxTree);
        return model.GetOperation(code, cancellation);
    }
}
