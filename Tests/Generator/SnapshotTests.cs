using System.Text;
using System.Text.RegularExpressions;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;
using PiisDsl.Generator;

namespace PiisDsl.Tests.Generator;

public class SnapshotTests
{
    /// <summary>To accept a change, build Samples with <c>-p:EmitCompilerGeneratedFiles=true</c> and copy it from obj.</summary>
    [Fact]
    public async Task The_robots_generated_file_is_as_recorded()
    {
        string recorded = await File.ReadAllTextAsync(Repository.PathOf("Tests/Generator/Robot.g.txt"));
        string version = typeof(ModelGenerator).Assembly.GetName().Version!.ToString();
        string expected = Regex.Replace(recorded, """(?<=GeneratedCode\("PiisDsl", ")[\d.]+""", version);
        var test = new CSharpSourceGeneratorTest<ModelGenerator, DefaultVerifier>
        {
            // Naming no package keeps the test from downloading reference assemblies.
            ReferenceAssemblies = new ReferenceAssemblies("net10.0"),
            CompilerDiagnostics = CompilerDiagnostics.Errors,
            TestState =
            {
                Sources = { "global using System;", await File.ReadAllTextAsync(Repository.PathOf("Samples/Robot.cs")) },
                GeneratedSources = { (typeof(ModelGenerator), "PiisDsl.Samples.Robot.g.cs", SourceText.From(expected, Encoding.UTF8)) },
            },
        };
        test.TestState.AdditionalReferences.AddRange([.. Net100.References.All, GeneratorRun.Runtime]);
        await test.RunAsync();
    }
}
