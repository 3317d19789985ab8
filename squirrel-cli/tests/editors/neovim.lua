-- The scenarios of `test_neovim.py`, which Neovim runs in an empty folder.

local function same(found, expected)
  assert(vim.deep_equal(found, expected), debug.traceback(vim.inspect(found) .. " is not " .. vim.inspect(expected), 2))
end

local function eventually(read, expected)
  vim.wait(60000, function() return vim.deep_equal(read(), expected) end, 20)
  same(read(), expected)
end

local function field(name, list)
  return vim.tbl_map(function(item) return item[name] end, list)
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true)
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), "tx", false)
end

--- The underlined text of each diagnostic.
local function underlined()
  return vim.tbl_map(function(one) return lines()[one.lnum + 1]:sub(one.col + 1, one.end_col) end, vim.diagnostic.get(0))
end

local function attach(file, ...)
  local client = vim.lsp.start_client({ cmd = { vim.env.SQUIRREL, "lsp", ... }, root_dir = vim.fn.getcwd() })
  vim.cmd("edit " .. file)
  vim.lsp.buf_attach_client(0, client)
  eventually(function() return vim.lsp.get_client_by_id(client).initialized end, true)
  return client
end

--- The answer to a request about the place of the cursor.
local function ask(method, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(), more or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
  assert(not answer.error, vim.inspect(answer))
  return answer.result
end

local scenarios = {}

function scenarios.language()
  local grammar = {
    "File <- Group*;",
    "Group <- 'group' name:Name '{' (Group / Use)* '}';",
    "Use <- 'use' (target:Name / Text) ';';",
    "@identifier @reserved Name <- [a-z]+;",
    [[@token Text <- '"' [^"\n]* '"';]],
    [[@trivia ~Space <- [ \r\n]+;]],
  }
  vim.fn.writefile(grammar, "groups.peg")
  vim.fn.writefile({ "group outer {\r", '  group inner { use "😀é"; ? }\r', "}\r" }, "input")
  attach("input", "groups.peg")
  eventually(underlined, { "?" })
  keys("2Gf?suse outer;<Esc>")
  eventually(underlined, {})

  local outline = ask("documentSymbol")
  same({ field("name", outline), field("name", outline[1].children) }, { { "outer" }, { "inner" } })
  same(ask("foldingRange"), { { startLine = 0, endLine = 2 } })
  same(vim.list_slice(ask("semanticTokens/full").data, 1, 3), { 0, 0, 5 })
  keys("2G0f{l")
  same(field("label", ask("completion")), { "group", "use" })

  grammar[3] = "Use <- 'use' target:Name ';';"
  vim.fn.writefile(grammar, "groups.peg")
  eventually(function() return #underlined() > 0 end, true)
  keys("2G0f\"cf\"inner<Esc>")
  eventually(underlined, {})
end

function scenarios.notation()
  vim.fn.writefile({ '@import "words.peg";', 'Start <- "😀" Wort "," Word;' }, "main.peg")
  vim.fn.writefile({ "/// Some letters.", "@token Word <- [a-z]+;" }, "words.peg")
  attach("main.peg")
  local main = vim.api.nvim_get_current_buf()
  eventually(underlined, { "Wort" })
  keys("2GfW")
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  eventually(function() return lines()[2] end, 'Start <- "😀" Word "," Word;')
  eventually(underlined, {})

  assert(ask("hover").contents.value:find("Some letters."))
  same(#ask("references", { context = { includeDeclaration = true } }), 3)
  same(field("name", ask("documentSymbol")), { "Start" })
  assert(vim.tbl_contains(field("label", ask("completion")), "Word"))
  vim.lsp.buf.rename("Name")
  eventually(function() return lines()[2] end, 'Start <- "😀" Name "," Name;')
  same(lines(vim.fn.bufnr("words.peg"))[2], "@token Name <- [a-z]+;")

  vim.cmd("wall")
  vim.api.nvim_set_current_buf(main)
  eventually(underlined, {})
  vim.lsp.buf.definition()
  eventually(function() return { vim.fn.expand("%:t"), vim.fn.line("."), vim.fn.col(".") } end, { "words.peg", 2, 8 })
end

local has_passed, failure = pcall(scenarios[vim.env.SCENARIO])
io.stdout:write(has_passed and "passed" or failure)
vim.cmd("qall!")
