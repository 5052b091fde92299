using Microsoft.CodeAnalysis;
using PiisDsl.Analyzers;

namespace PiisDsl.Tests.Analyzers;

public class SuppressorTests
{
    [Theory]
    [InlineData("[Template] partial class T { uint n; bool unused, unread = true; public bool Unset; }", "PIIS022")]
    [InlineData("[Environment] partial class T { uint n; bool unused, unread = true; public bool Unset; }", "PIIS022")]
    [InlineData("[Template] partial class T { static bool unused; }", "CS0169")]
    [InlineData("class T { bool unread = true; }", "CS0414")]
    public async Task State_is_not_called_unused_while_its_model_has_an_error(string source, string remaining)
    {
        var diagnostics = await EditorSession.Diagnose(source, new MisleadingAdviceSuppressor());
        var shown = diagnostics.Where(found => found is { IsSuppressed: false, Severity: >= DiagnosticSeverity.Warning });
        Assert.Equal(remaining, Assert.Single(shown).Id);
    }
}
