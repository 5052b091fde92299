using System.Diagnostics.CodeAnalysis;

namespace PiisDsl.Analyzers;

/// <summary>The generator writes only C#, so in Visual Basic a spec would be ignored without a word.</summary>
[DiagnosticAnalyzer(LanguageNames.VisualBasic)]
[SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1004", Justification = "C# has the generator.")]
[SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1038", Justification = "It touches no type of the C# compiler.")]
internal sealed class VisualBasicAnalyzer : PiisAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Catalogue.NoGenerator];

    protected override void Register(AnalysisContext context) => context.RegisterOperationAction(CheckAttribute, OperationKind.Attribute);

    static void CheckAttribute(OperationAnalysisContext context)
    {
        string? message = context.Operation.ChildOperations.FirstOrDefault()?.Type?.ToDisplayString() switch
        {
            "PiisDsl.VerifySpecsAttribute" =>
                "VerifySpecs gives no tests in Visual Basic. Write a test that calls spec.Check() for each spec in the type's Model.Specs",
            "PiisDsl.SpecAttribute" =>
                "This spec is never verified, since a model must be C#. Move it to a C# project, and call spec.Check() from here",
            _ => null,
        };
        if (message is not null)
            context.ReportDiagnostic(Catalogue.NoGenerator.At(context.Operation.Syntax.GetLocation(), message));
    }
}
