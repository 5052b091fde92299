using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Analyzers;

namespace PiisDsl.CodeFixes;

/// <summary>Removes a <c>[Hidden]</c> or <c>[Visible]</c> that has no effect, or an unusable option of <c>[Template]</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class RemovalFixProvider : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Catalogue.BadVisibility.Id, Catalogue.BadTemplateOption.Id];

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        var (title, span) = root?.FindNode(context.Span).AncestorsAndSelf().FirstOrDefault(IsRemovable) switch
        {
            AttributeSyntax { Parent: AttributeListSyntax list } attribute =>
                ($"Remove [{attribute.Name}]", SpanOf(attribute, list.Attributes) ?? UpToNextToken(list)),
            AttributeArgumentSyntax { Parent: AttributeArgumentListSyntax list, NameEquals.Name: var name } option =>
                ($"Remove {name}", SpanOf(option, list.Arguments) ?? list.Span),
            _ => default,
        };
        if (title is null)
            return;

        var text = await context.Document.GetTextAsync(context.CancellationToken).ConfigureAwait(false);
        var mended = Task.FromResult(context.Document.WithText(text.WithChanges(new TextChange(span, ""))));
        context.RegisterCodeFix(CodeAction.Create(title, _ => mended, title), context.Diagnostics);
    }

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
}
