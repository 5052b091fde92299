using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using PiisDsl.Analyzers;

namespace PiisDsl.CodeFixes;

/// <summary>Applies the edits that a diagnostic carries: bind a variable, wrap in A, take the nearest name, turn fairness on.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class EditFixProvider : CodeFixProvider
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
    [
        Catalogue.FreeVariable.Id, Catalogue.InnerQuantifier.Id, Catalogue.Existential.Id,
        Catalogue.PathOutsideA.Id, Catalogue.UnknownName.Id, Catalogue.UnfairEventuality.Id, Catalogue.BadAwait.Id, Catalogue.LeftOut.Id,
    ];

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var diagnostic in context.Diagnostics)
        {
            if (SourceFix.From(diagnostic) is { } fix)
                context.RegisterCodeFix(CodeAction.Create(fix.Title, token => Apply(fix, context.Document, token), fix.Title), diagnostic);
        }

        return Task.CompletedTask;
    }

    static async Task<Document> Apply(SourceFix fix, Document document, CancellationToken cancellation) =>
        document.WithText((await document.GetTextAsync(cancellation).ConfigureAwait(false)).WithChanges(fix.Changes));
}
