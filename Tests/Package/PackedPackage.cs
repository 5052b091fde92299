namespace PiisDsl.Tests.Package;

/// <summary>Test classes in this collection share one packed package, and take it as a constructor parameter.</summary>
[CollectionDefinition(Name)]
public sealed class UsesPackage : ICollectionFixture<PackedPackage>
{
    public const string Name = "Package";
}

/// <summary>Packs the checkout once, into a temporary folder, and makes folders outside the checkout that can install the result.</summary>
public sealed class PackedPackage : IAsyncLifetime
{
    readonly DirectoryInfo root = Directory.CreateTempSubdirectory("piisdsl-");

    /// <summary>New in every run, so that NuGet cannot take an older build from its cache.</summary>
    public string Version { get; } = $"0.{Random.Shared.Next(1_000, 65_000)}.{Random.Shared.Next(65_000)}";

    /// <summary>The folder that holds the package.</summary>
    public string Feed => Path.Combine(root.FullName, "feed");

    /// <summary>Where the checkout was built.</summary>
    public string Artifacts => Path.Combine(root.FullName, "artifacts");

    /// <summary>
    /// A build with these reuses the one that was packed. Other tests are running from the checkout's bin and obj, so it goes elsewhere,
    /// and the checkout's analyzers have run already.
    /// </summary>
    public string[] BuildOptions =>
        ["-c", "Release", "--artifacts-path", Artifacts, $"-p:Version={Version}", "-p:RunAnalyzers=false", "-p:NuGetAudit=false"];

    public async Task InitializeAsync()
    {
        File.Copy(Repository.PathOf("global.json"), Path.Combine(root.FullName, "global.json"));
        await File.WriteAllTextAsync(Path.Combine(root.FullName, "Directory.Build.props"), $"""
            <Project>
              <PropertyGroup>
                <RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
            </Project>
            """);

        var pack = await new Workspace(Repository.Root).Dotnet(["pack", "--output", Feed, .. BuildOptions]);
        Assert.True(pack.Succeeded, pack.Output);
    }

    /// <summary>An empty folder in which projects can restore the package.</summary>
    public Workspace NewWorkspace() => new(root.CreateSubdirectory($"w{Guid.NewGuid():N}"[..9]).FullName);

    public async Task DisposeAsync()
    {
        await RemoveFromCache();
        root.Delete(recursive: true);
    }

    /// <summary>Leaves NuGet's cache as on a machine that has never installed the package.</summary>
    public async Task RemoveFromCache()
    {
        var locals = await new Workspace(root.FullName).Dotnet("nuget", "locals", "global-packages", "--list");
        var versions = new DirectoryInfo(Path.Combine(locals.Output[(locals.Output.IndexOf(':') + 1)..].Trim(), "piisdsl"));
        foreach (var installed in versions.Exists ? versions.GetDirectories(Version) : [])
            installed.Delete(recursive: true);
        if (versions.Exists && !versions.EnumerateFileSystemInfos().Any())
            versions.Delete();
    }
}
