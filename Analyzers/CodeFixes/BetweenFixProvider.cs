using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Analyzers;
using PiisDsl.Generator.Reading;

namespace PiisDsl.CodeFixes;

/// <summary>Adds a range that spans 0 and the constants that the integer is given or compared with, as a first guess.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class BetweenFixProvider : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Catalogue.MissingRange.Id];

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var cancellation = context.CancellationToken;
        if (await context.Document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
            return;
        var name = (await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false)).FindToken(context.Span.Start);
        var declaration = name.Parent?.FirstAncestorOrSelf<SyntaxNode>(node => node is ParameterSyntax or MemberDeclarationSyntax);
        if (declaration is not (ParameterSyntax or FieldDeclarationSyntax or PropertyDeclarationSyntax))
            return;

        var (least, greatest) = GuessRange(declaration, name, model, cancellation);
        bool isImported = model.LookupNamespacesAndTypes(declaration.SpanStart, name: "BetweenAttribute") is [var found]
            && found.DottedName() == Attributes.Between;
        string attribute = FormattableString.Invariant($"[{(isImported ? "" : "PiisDsl.")}Between({least}, {greatest})]");

        // After any attributes that are there, so that it shares the line of the declaration.
        int position = declaration.ChildNodesAndTokens().First(child => child.AsNode() is not AttributeListSyntax).SpanStart;
        var text = await context.Document.GetTextAsync(cancellation).ConfigureAwait(false);
        var change = new TextChange(new TextSpan(position, 0), attribute + " ");
        var mended = Task.FromResult(context.Document.WithText(text.WithChanges(change)));
        context.RegisterCodeFix(CodeAction.Create($"Add {attribute}", _ => mended, "Add [Between]"), context.Diagnostics);
    }

    static (long Least, long Greatest) GuessRange(
        SyntaxNode declaration, SyntaxToken name, SemanticModel model, CancellationToken cancellation)
    {
        // One attribute serves all the fields of 'int a, b;'.
        var names = (declaration as FieldDeclarationSyntax)?.Declaration.Variables.Select(field => field.Identifier.ValueText)
            ?? [name.ValueText];
        var scope = declaration.Ancestors().OfType<MemberDeclarationSyntax>().First();
        var constants = scope.DescendantNodes().OfType<IdentifierNameSyntax>().Where(use => names.Contains(use.Identifier.ValueText))
            .SelectMany(Counterparts)
            .Concat(declaration.DescendantNodes().OfType<EqualsValueClauseSyntax>().Select(initializer => initializer.Value))
            .Select(expression => model.GetConstantValue(expression, cancellation).Value)
            .Where(value => value is sbyte or byte or short or ushort or int or uint or long)
            .Select(value => DomainReader.ToValue(value!))
            .Append(0)
            .ToList();
        return (constants.Min(), constants.Max() == constants.Min() ? 1 : constants.Max());
    }

    static IEnumerable<ExpressionSyntax> Counterparts(IdentifierNameSyntax use) =>
        (use.Parent is MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } access ? access.Parent : use.Parent) switch
        {
            BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" or "<" or "<=" or ">" or ">=" } test => [test.Left, test.Right],
            AssignmentExpressionSyntax { OperatorToken.Text: "=" } assignment => [assignment.Right],
            IsPatternExpressionSyntax test => test.Pattern.DescendantNodes(node => node is PatternSyntax).OfType<ExpressionSyntax>(),
            _ => [],
        };
}
