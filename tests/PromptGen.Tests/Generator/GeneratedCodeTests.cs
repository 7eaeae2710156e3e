namespace PromptGen.Tests.Generator;

public class GeneratedCodeTests
{
    [Fact]
    public Task A_library_reads_well_compiles_and_runs()
    {
        var build = new TestProject
        {
            ["chat/system.md"] = "---\ndescription: System message\nrole: What it is\n---\nYou are a {role}.\n",
            ["chat/title.md"] = "{{ text | string.capitalizewords }}",
            ["q/[type]/basic/user.md"] = "{name} {context}",
            ["q/[type]/default.md"] = "{name}",
            ["triage.md"] =
                "---\ndocs(array): { title: string }\noutput:\n  schema: { status(enum): [ready, needs_info], 'note?': string }\n---\nuser:\n{{ for doc in docs }}\n- {{ doc.title }}\n{{ end }}\n",
        }.Build();

        Assert.Equal("You are a tutor.\n", build.Call("chat/system", """{"role":"tutor"}""").Render());
        Assert.Equal("Hi", build.Call("chat/title", """{"text":"hi"}""").Render());
        Assert.Equal("N C", build.Call("q/user", """{"type":"basic","name":"N","context":"C"}""").Render());
        Assert.Equal("user:\n- T\n", build.Call("triage", """{"docs":[{"title":"T"}]}""").Render());
        return Verify(build.Driver);
    }

    [Fact]
    public void Generated_source_is_the_same_in_any_checkout_apart_from_line_marks()
    {
        var project = new TestProject(
            ((string[])["QuickStart", "Agents", "SupportTriage"]).SelectMany(sample =>
                Repository.ReadTree(Repository.At($"samples/{sample}/prompts"))
            )
        ).With("renderer", "scriban");
        string Source(string folder, IEnumerable<(string Path, string Text)> files) =>
            string.Concat(
                project
                    .Driver(
                        files.Select(file =>
                            TestProject.TextOf(
                                file.Path.Replace("/app", folder),
                                file.Text.Replace("\t/app", "\t" + folder)
                            )
                        )
                    )
                    .RunGenerators(project.Compilation())
                    .GetRunResult()
                    .Results[0]
                    .GeneratedSources.OrderBy(file => file.HintName, StringComparer.Ordinal)
                    .SelectMany(file => file.SourceText.ToString().Split('\n'))
                    .Where(line => !line.StartsWith("#line", StringComparison.Ordinal))
            );

        Assert.Contains("class TriagePrompt", Source("/app", project.AdditionalFiles));
        Assert.Equal(
            Source("/app", project.AdditionalFiles),
            Source("C:\\C# apps\\other", project.AdditionalFiles.Reverse())
        );
    }

    [Fact]
    public void An_exception_in_generated_code_names_the_prompts_file_and_line()
    {
        var build = new TestProject
        {
            ["p.md"] = "---\nu(User):\n---\nHi\n{{ u.name }}",
            Code = "public class User { public string Name => throw new System.NotSupportedException(); }",
        }.Build();
        build.HasSymbols = true;
        var fault = Assert.Throws<NotSupportedException>(build.Call("p", """{"u":{}}""").Render);
        var line = build
            .Compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantTokens())
            .First(token => token.Text == "Name" && token.GetPreviousToken().Text == ".")
            .GetLocation()
            .GetMappedLineSpan();

        Assert.Contains("/app/prompts/p.md:line 5", fault.StackTrace);
        Assert.Equal(("/app/prompts/p.md", 4), (line.Path, line.StartLinePosition.Line));
    }
}
