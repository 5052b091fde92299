using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Analyzers;
using PiisDsl.Generator.Reading;

namespace PiisDsl.CodeFixes;

/// <summary>Mends the declaration at which a diagnostic stands. Each method gives null where its fix does not apply.</summary>
/// <param name="token">The first that the diagnostic covers.</param>
internal sealed class DeclarationFixes(SyntaxToken token, SemanticModel model, CancellationToken cancellation)
{
    readonly SyntaxNode? declaration = token.Parent?.FirstAncestorOrSelf<SyntaxNode>(IsDeclaration);

    /// <summary>It must be the last modifier.</summary>
    public SourceFix? AddPartial() => token.Parent is TypeDeclarationSyntax type && !type.Modifiers.Any(SyntaxKind.PartialKeyword)
        ? new SourceFix("Add 'partial'", new TextChange(new TextSpan(type.Keyword.SpanStart, 0), "partial "))
        : null;

    /// <summary>Adds a range that spans 0 and the constants that the integer is given or compared with, as a first guess.</summary>
    public SourceFix? AddBetween()
    {
        if (declaration is not (ParameterSyntax or FieldDeclarationSyntax or PropertyDeclarationSyntax))
            return null;

        // One attribute serves all the fields of 'int a, b;'.
        var names = (declaration as FieldDeclarationSyntax)?.Declaration.Variables.Select(field => field.Identifier.ValueText)
            ?? [token.ValueText];
        var scope = declaration.Ancestors().OfType<MemberDeclarationSyntax>().First();
        var constants = scope.DescendantNodes().OfType<IdentifierNameSyntax>().Where(use => names.Contains(use.Identifier.ValueText))
            .SelectMany(Counterparts)
            .Concat(declaration.DescendantNodes().OfType<EqualsValueClauseSyntax>().Select(initializer => initializer.Value))
            .Select(expression => model.GetConstantValue(expression, cancellation).Value)
            .Where(value => value is sbyte or byte or short or ushort or int or uint or long)
            .Select(value => DomainReader.ToValue(value!))
            .Append(0)
            .ToList();
        long least = constants.Min(), greatest = constants.Max();
        return AddAttribute("Between", FormattableString.Invariant($"{least}, {(greatest == least ? 1 : greatest)}"));
    }

    /// <summary>Removes a <c>[Hidden]</c> or <c>[Visible]</c> that has no effect, or an unusable option of <c>[Template]</c>.</summary>
    public SourceFix? Remove() => token.Parent?.FirstAncestorOrSelf<SyntaxNode>(IsRemovable) switch
    {
        AttributeSyntax { Parent: AttributeListSyntax list } attribute =>
            new($"Remove [{attribute.Name}]", new TextChange(SpanOf(attribute, list.Attributes) ?? UpToNextToken(list), "")),
        AttributeArgumentSyntax { Parent: AttributeArgumentListSyntax list, NameEquals.Name: var name } option =>
            new($"Remove {name}", new TextChange(SpanOf(option, list.Arguments) ?? list.Span, "")),
        _ => null,
    };

    static bool IsDeclaration(SyntaxNode node) => node is ParameterSyntax or MemberDeclarationSyntax;

    static bool IsRemovable(SyntaxNode node) => node is AttributeSyntax or AttributeArgumentSyntax;

    static TextSpan UpToNextToken(SyntaxNode node) =>
        TextSpan.FromBounds(node.SpanStart, node.GetLastToken().GetNextToken().SpanStart);

    /// <summary>An item with one of the commas beside it; null if it is the only item.</summary>
    static TextSpan? SpanOf<T>(T item, SeparatedSyntaxList<T> list)
        where T : SyntaxNode => list.IndexOf(item) switch
        {
            _ when list.Count == 1 => null,
            0 => TextSpan.FromBounds(item.SpanStart, list[1].SpanStart),
            var index => TextSpan.FromBounds(list[index - 1].Span.End, item.Span.End),
        };

    static IEnumerable<ExpressionSyntax> Counterparts(IdentifierNameSyntax use) =>
        (use.Parent is MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } access ? access.Parent : use.Parent) switch
        {
            BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" or "<" or "<=" or ">" or ">=" } test => [test.Left, test.Right],
            AssignmentExpressionSyntax { OperatorToken.Text: "=" } assignment => [assignment.Right],
            IsPatternExpressionSyntax test => test.Pattern.DescendantNodes(node => node is PatternSyntax).OfType<ExpressionSyntax>(),
            _ => [],
        };

    // After any attributes that are there, so that it shares the line of the declaration.
    SourceFix AddAttribute(string name, string arguments)
    {
        int position = declaration!.ChildNodesAndTokens().First(child => child.AsNode() is not AttributeListSyntax).SpanStart;
        string attribute = $"[{SourceFix.QualifierOf(name, model, position)}{name}({arguments})]";
        return new SourceFix($"Add {attribute}", new TextChange(new TextSpan(position, 0), attribute + " "));
    }
}
