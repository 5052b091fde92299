using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Analyzers;

namespace PiisDsl.CodeFixes;

[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class PartialFixProvider : CodeFixProvider
{
    const string Title = "Add 'partial'";

    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Catalogue.NotPartial.Id];

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        if (root?.FindToken(context.Span.Start).Parent is not TypeDeclarationSyntax type || type.Modifiers.Any(SyntaxKind.PartialKeyword))
            return;

        // 'partial' must be the last modifier.
        var text = await context.Document.GetTextAsync(context.CancellationToken).ConfigureAwait(false);
        var change = new TextChange(new TextSpan(type.Keyword.SpanStart, 0), "partial ");
        var mended = Task.FromResult(context.Document.WithText(text.WithChanges(change)));
        context.RegisterCodeFix(CodeAction.Create(Title, _ => mended, Title), context.Diagnostics);
    }
}
