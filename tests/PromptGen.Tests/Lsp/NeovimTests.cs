#nullable enable
namespace PromptGen.Tests.Lsp;

[AttributeUsage(AttributeTargets.Method)]
internal sealed class NeovimFactAttribute : FactAttribute
{
    public NeovimFactAttribute()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        if (!folders.Any(folder => File.Exists(Path.Combine(folder, "nvim"))))
            Skip = "There is no Neovim on the path. Run .ci/run to install it.";
    }
}

public sealed class NeovimTests
{
    private const string Script = """
        local function session()
          local client = vim.lsp.start_client({
            cmd = { 'dotnet', vim.env.TOOL, 'lsp' },
            on_exit = function(code) vim.g.exit_code = code end,
          })
          vim.lsp.buf_attach_client(0, client)
          vim.api.nvim_buf_set_lines(0, 4, 4, false, { '😀 {{ user.nmae }}' })
          assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostic')
          local problem = vim.diagnostic.get(0)[1]
          io.write(problem.code, ' ', vim.fn.getline(5):sub(problem.col + 1, problem.end_col), '\n')

          local function ask(method, character)
            local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 4, character = character } }
            return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, at, 60000)[client].result[1]
          end
          io.write(ask('completion', 11).label, '\n')
          io.write('line ', ask('definition', 7).range.start.line, '\n')

          vim.api.nvim_buf_set_lines(0, 4, 5, false, { '😀 {{ user.name }}' })
          vim.api.nvim_win_set_cursor(0, { 5, 9 })
          vim.lsp.buf.rename('reader')
          assert(vim.wait(60000, function() return vim.fn.getline(5):find('reader') ~= nil end), 'no rename')
          io.write(table.concat(vim.fn.getline(2, 5), '|'), '\n')

          vim.lsp.stop_client(client)
          vim.wait(60000, function() return vim.g.exit_code ~= nil end)
          io.write('exit ', vim.g.exit_code, '\n')
        end
        local ok, fault = pcall(session)
        if not ok then io.write(fault) end
        vim.cmd('qall!')
        """;

    [NeovimFact]
    public void Neovim_gets_a_diagnostic_a_completion_a_definition_and_a_rename()
    {
        using var folder = new TempFolder();
        folder["prompts/a.md"] = "---\nuser(object): { name: string }\n---\n{{ user.name }}\n";
        folder["session.lua"] = Script;
        var outcome = Shell.Run(
            "nvim",
            folder.Root,
            ["--headless", "--clean", "-n", "prompts/a.md", "-c", "luafile session.lua"],
            "",
            ("TOOL", Shell.ToolPath),
            ("XDG_CACHE_HOME", folder.Root),
            ("XDG_STATE_HOME", folder.Root)
        );
        Assert.Equal(
            "PG0103 nmae\nname\nline 1\nreader(object): { name: string }|---|{{ reader.name }}|😀 {{ reader.name }}\nexit 0\n",
            outcome.Ok()
        );
    }
}
