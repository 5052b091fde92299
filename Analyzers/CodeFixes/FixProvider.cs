using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using PiisDsl.Analyzers;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;

namespace PiisDsl.CodeFixes;

/// <summary>Offers every fix: the edits that a diagnostic carries, or else those that its place in the source suggests.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
internal sealed class FixProvider : CodeFixProvider
{
    static readonly DiagnosticDescriptor[] CarryingEdits =
    [
        Catalogue.For(FormulaProblemKind.FreeVariable), Catalogue.For(FormulaProblemKind.InnerQuantifier),
        Catalogue.For(FormulaProblemKind.Existential), Catalogue.For(FormulaProblemKind.PathOutsideA),
        Catalogue.For(FormulaProblemKind.UnknownName), Catalogue.For(FormulaProblemKind.UnfairEventuality),
        Catalogue.For(ModelProblemKind.BadAwait), Catalogue.LeftOut, Catalogue.IdleDriver,
    ];

    static readonly Dictionary<string, Func<DeclarationFixes, SourceFix?>> OfDeclarations = new()
    {
        [Catalogue.For(ModelProblemKind.NotPartial).Id] = fixes => fixes.AddPartial(),
        [Catalogue.For(ModelProblemKind.MissingRange).Id] = fixes => fixes.AddBetween(),
        [Catalogue.For(ModelProblemKind.BadVisibility).Id] = fixes => fixes.Remove(),
        [Catalogue.For(ModelProblemKind.BadTemplateOption).Id] = fixes => fixes.Remove(),
    };

    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        [.. CarryingEdits.Select(rule => rule.Id), .. OfDeclarations.Keys];

    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var (document, cancellation) = (context.Document, context.CancellationToken);
        if (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
            return;
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        var root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            bool isCarried = !OfDeclarations.TryGetValue(diagnostic.Id, out var find);
            var fix = isCarried ? SourceFix.From(diagnostic) : find(new(root.FindToken(context.Span.Start), model, cancellation));
            if (fix is null)
                continue;

            // "Fix all" applies the fixes that have one key.
            string key = isCarried ? fix.Title : diagnostic.Id;
            var action = CodeAction.Create(fix.Title, _ => Task.FromResult(document.WithText(text.WithChanges(fix.Changes))), key);
            context.RegisterCodeFix(action, diagnostic);
        }
    }
}
